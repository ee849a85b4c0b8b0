using System.Text.RegularExpressions;

namespace StreamRisk.MarketData.Cells;

/// <summary>The words that mark a row of a table as something other than data.</summary>
internal static partial class Labels
{
    private static readonly string[] TotalWords =
        ["total", "totals", "subtotal", "subtotals", "sum", "average", "summe", "gesamt", "gesamtsumme", "zwischensumme", "totaal", "totale", "合计", "合計"];

    private static readonly string[] CashWords = ["cash", "sweep", "pending", "bargeld", "liquidität", "liquidités"];

    public static bool IsRemark(ReadOnlySpan<char> firstCell) => firstCell is ['#', ..] or ['`', '`', '`', ..] or "\u001A" && !CellKinds.IsMissing(firstCell);

    /// <summary>Such as "Total".</summary>
    public static bool IsTotal(string cell) => Words(cell) is [var only] && TotalWords.Contains(only);

    /// <summary>Such as "Account Total" or "Total (USD)".</summary>
    public static bool MentionsTotal(string cell) => Words(cell).Intersect(TotalWords).Any();

    public static bool MentionsCash(string cell) =>
        Words(cell).Intersect(CashWords).Any() || cell.Contains("money market", StringComparison.OrdinalIgnoreCase);

    /// <summary>Such as "Short positions", and not "Long and short positions" or "Short-term funds".</summary>
    public static bool HeadsShorts(string text) => ShortHeading().IsMatch(text) && !HeadsLongs(text);

    public static bool HeadsLongs(string text) => Words(text).Intersect(["long", "longs"]).Any();

    /// <summary>Such as "Today's trades", and not "Activity statement".</summary>
    public static bool HeadsEvents(string text) => Words(text) is var words
        && words.Intersect(["trades", "transactions", "orders", "executions", "fills", "dividends", "closed"]).Any()
        && (words.Contains("closed") || !words.Intersect(["positions", "holdings"]).Any());

    [GeneratedRegex(@"\bshorts?(\s+(open\s+)?(positions?|holdings|stocks?|equity|equities|securities|sales)\b|\W*$)", RegexOptions.IgnoreCase)]
    private static partial Regex ShortHeading();

    private static string[] Words(string cell) =>
        new string([.. cell.Select(letter => char.IsLetter(letter) ? char.ToLowerInvariant(letter) : ' ')]).Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
