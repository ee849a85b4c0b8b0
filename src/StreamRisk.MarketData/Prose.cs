namespace StreamRisk.MarketData;

/// <summary>Puts users' text into messages: short, and on one line.</summary>
internal static class Prose
{
    public static string Clip(ReadOnlySpan<char> text, int longest = 60)
    {
        var shown = text[..Math.Min(text.Length, longest)].ToArray();
        return new string(Array.ConvertAll(shown, letter => char.IsControl(letter) ? ' ' : letter)) + (text.Length > longest ? "…" : "");
    }

    public static string List(IEnumerable<string> names, int most = 40)
    {
        var all = names.ToList();
        return string.Join(", ", all.Take(most).Select(name => Clip(name))) + (all.Count > most ? $" and {all.Count - most} more" : "");
    }

    public static string Count(long count, string noun) => FormattableString.Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");
}
