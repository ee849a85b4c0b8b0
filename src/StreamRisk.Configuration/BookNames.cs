namespace StreamRisk.Configuration;

/// <summary>The rule for the name of a book that a message or a table brings about.</summary>
internal static class BookNames
{
    public const int Longest = 200;
    private const int Deepest = 12;

    public static string Rule => $"a name has at most {Longest} characters in {Deepest} parts, with no empty part around a \"/\".";

    public static bool IsValid(string name) => name.Length <= Longest && name.Split('/') is { Length: <= Deepest } path && !path.Any(string.IsNullOrWhiteSpace);
}
