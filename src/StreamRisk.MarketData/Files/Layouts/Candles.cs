using StreamRisk.MarketData.Cells;

namespace StreamRisk.MarketData.Files.Layouts;

/// <summary>Tells open, high, low and close by their values, under headers in a language that <see cref="Fields"/> does not know.</summary>
internal static class Candles
{
    /// <summary>
    /// Whether, of four neighbouring columns, one is always the highest and one the lowest, some rows have ties, and most rows
    /// overlap the next. Separate symbols seldom do all that, and are seldom named in small letters.
    /// </summary>
    public static bool Fill(TableHead head, List<Column> columns) =>
        columns.Count is >= 4 and <= 8 && Enumerable.Range(0, columns.Count - 3).Any(start =>
    {
        var four = columns.Slice(start, 4);
        var rows = head.Rows.Select(row => four.ConvertAll(column => NumberText.Guess(row[column.Index]) ?? double.NaN))
            .Where(row => row.TrueForAll(price => price > 0)).ToList();
        bool Always(Func<List<double>, double> extreme) => Enumerable.Range(0, 4).Count(at => rows.TrueForAll(row => row[at] == extreme(row))) == 1;
        var touching = rows.Count(row => row.Distinct().Count() < 4);
        return rows.Count >= 5 && four.TrueForAll(column => column.Name.Any(letter => letter is (>= 'a' and <= 'z') or > '~'))
            && Always(row => row.Max()) && Always(row => row.Min()) && touching > 0
            && rows.Zip(rows.Skip(1))
            .Count(pair => pair.First.Min() <= pair.Second.Max() && pair.Second.Min() <= pair.First.Max()) * 4 >= rows.Count * 3
            && rows.TrueForAll(row => row.Max() < 1.5 * row.Min());
    });
}
