namespace StreamRisk.MarketData.Files.Layouts;

/// <summary>A wide table in which each symbol, or each few, have a column of dates of their own, as Bloomberg's BDH gives.</summary>
internal static class DateBlocks
{
    /// <summary>From left to right. Empty unless at least two columns of times each have numbers beside them.</summary>
    public static List<TimeColumns> Find(TableHead head, TimeColumns time)
    {
        var dates = head.Columns.Where(column => column == time.Date || (column != time.Clock && time.HasTwinIn(column))).ToList();
        var blocks = dates.Select((date, at) =>
        {
            var end = at + 1 < dates.Count ? dates[at + 1].Index : head.Columns.Count;
            return TimeColumns.Of(date, [.. head.Columns.Take(date.Index..end)]);
        }).ToList();
        var values = head.Columns.Where(column => column.MayHoldNumbers && !column.CountsRows).Except(blocks.SelectMany(block => block.Columns));
        return values.Select(column => Beside(blocks, column)).Distinct().Skip(1).Any() ? blocks : [];
    }

    /// <summary>Each series with its own times. The one series of a file of fields keeps the file's, as its close may lie between an opening and a closing time.</summary>
    public static List<SeriesColumns> Assign(List<TimeColumns> blocks, List<SeriesColumns> series)
    {
        if (blocks.Count == 0 || series is [{ Value: { Owner: null, Meaning: { Field: not Field.Unknown, Doubtful: false } } }])
        {
            return series;
        }

        var datesFollow = series.Exists(one => one.Value.Index < blocks[0].Date.Index) && series.TrueForAll(one => one.Value.Index < blocks[^1].Date.Index);
        return series.ConvertAll(one => one with
        {
            Time = datesFollow ? blocks.First(block => block.Date.Index > one.Value.Index) : Beside(blocks, one.Value) ?? blocks[0],
        });
    }

    private static TimeColumns? Beside(List<TimeColumns> blocks, Column column) => blocks.FindLast(block => block.Date.Index < column.Index);
}
