namespace StreamRisk.MarketData.Cells;

/// <summary>The words that mark a row of a table as something other than data.</summary>
internal static class Labels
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

    private static string[] Words(string cell) =>
        new string([.. cell.Select(letter => char.IsLetter(letter) ? char.ToLowerInvariant(letter) : ' ')]).Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
