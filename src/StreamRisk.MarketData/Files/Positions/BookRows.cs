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
        var rows = RepeatedParts.Once(sheet.Request, [.. once.OrderBy(row => row.Line)]);
        CheckAssetClasses(sheet, rows);
        return rows;
    }

    // Some statements list an option under the symbol of its share.
    private static void CheckAssetClasses(PositionSheet sheet, List<ListedRow> rows)
    {
        foreach (var held in rows.Where(row => row.AssetClass.Length > 0).GroupBy(row => row.Symbol))
        {
            if (held.DistinctBy(row => row.AssetClass, StringComparer.OrdinalIgnoreCase).ToList() is [var one, var other, ..])
            {
                throw sheet.Request.Error(
                    $"{Prose.Clip(held.Key)} is {Prose.Clip(other.AssetClass)} here, but {Prose.Clip(one.AssetClass)} on line {one.Line}. Give each instrument a symbol of its own.",
                    other.Line);
            }
        }
    }
}
