namespace StreamRisk.Models.Series;

/// <summary>Finds the series that trade at the same times, from where they have values. Stocks and what trades all week are two groups.</summary>
internal static class TradingGroups
{
    // Two countries' exchanges share over 0.9 of their days, and an exchange shares 0.7 with a market that never closes.
    private const double LeastSharedTime = 0.8;

    /// <summary>The columns of each group, in order. NaN is a missing value.</summary>
    public static int[][] Of(double[][] columns)
    {
        List<List<int>> groups = [];
        foreach (var column in Enumerable.Range(0, columns.Length).OrderByDescending(column => columns[column].Count(double.IsFinite)))
        {
            if (groups.Find(group => TradeTogether(columns[group[0]], columns[column])) is { } found)
            {
                found.Add(column);
            }
            else
            {
                groups.Add([column]);
            }
        }

        return [.. groups.Select(group => group.Order().ToArray())];
    }

    // Only while both are listed, so that one that begins late or ends early stays with its market.
    private static bool TradeTogether(double[] first, double[] second)
    {
        var start = Math.Max(Array.FindIndex(first, double.IsFinite), Array.FindIndex(second, double.IsFinite));
        var end = Math.Min(Array.FindLastIndex(first, double.IsFinite), Array.FindLastIndex(second, double.IsFinite));
        int both = 0, either = 0;
        for (var bar = Math.Max(start, 0); bar <= end; bar++)
        {
            both += double.IsFinite(first[bar]) && double.IsFinite(second[bar]) ? 1 : 0;
            either += double.IsFinite(first[bar]) || double.IsFinite(second[bar]) ? 1 : 0;
        }

        return both > 0 && both >= LeastSharedTime * either;
    }
}
