using System.Text.Json;

namespace StreamRisk.Models.Specification;

/// <summary>How users spell the members of an enum: <c>GasVine</c> is <c>gas-vine</c>.</summary>
internal static class Names
{
    public static string Of<T>(T value) where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static IEnumerable<string> All<T>() where T : struct, Enum => Enum.GetValues<T>().Select(Of);

    public static T? Parse<T>(string name) where T : struct, Enum =>
        Enum.GetValues<T>().Where(value => Of(value).Equals(name, StringComparison.OrdinalIgnoreCase)).Cast<T?>().FirstOrDefault();
}
