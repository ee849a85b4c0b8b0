namespace StreamRisk.MarketData.Files.Positions;

/// <summary>The rows of a sheet that add up to what one book holds now.</summary>
internal static class BookRows
{
    /// <param name="known">The symbols that the book may hold. Rows of others are given too.</param>
    public static List<ListedRow> Of(PositionSheet sheet, IReadOnlySet<string> known, List<string> warnings)
    {
        var dated = new DatedRows(sheet, warnings);
        var summaries = new SummaryRows(sheet.Request, warnings);
        var listed = new PositionSieve(sheet, known, warnings).Sift();
        var current = listed.GroupBy(row => string.Join('\n', row.Header.Row.Cells)).SelectMany(alike => dated.Current([.. alike]));
        var once = current.GroupBy(row => (row.Part, row.Symbol)).SelectMany(held => summaries.Once([.. held]));
        return RepeatedParts.Once(sheet.Request, [.. once.OrderBy(row => row.Line)]);
    }
}
