namespace StreamRisk.Models.Seasonality;

/// <summary>
/// Turns noisy variances by cell into factors, by empirical Bayes: a symbol's pattern is drawn toward that of the universe,
/// and that toward a flat one, each as far as the differences look like noise.
/// </summary>
internal static class PatternShrinkage
{
    // No time of day is taken to be quieter than a fifth of the usual volatility.
    private const double LeastVariance = 0.04;

    // A weekend's variance starts as this multiple of a night's, with the weight of this many weekends.
    private const double WeekendOverNight = 1.2, WeekendPriorDays = 20;

    /// <summary>The relative variance of one day's mean square over some bars: heavy-tailed sampling noise, and volatility that wanders.</summary>
    public static double DayNoise(double bars) => 4 / bars + 0.2;

    /// <summary>By symbol and cell. Each symbol's cells without a gap average 1.</summary>
    public static double[][] Variances(DayGrid grid, SymbolPattern[] patterns)
    {
        var pooled = Enumerable.Range(0, grid.Cells).Select(cell => Pool(patterns, cell)).ToArray();
        var common = CommonPattern(grid, pooled);
        var departures = patterns.Select(pattern => Departures(pattern, pooled)).ToArray();
        var gapSpread = Spread(departures.SelectMany(own => own.Take(DayGrid.GapCells)));
        var daySpread = Spread(departures.SelectMany(own => own.Skip(DayGrid.GapCells)));
        return [.. departures.Select(own => Normalised(
            [.. own.Select((departure, cell) => common[cell] * departure.Toward(1, cell < DayGrid.GapCells ? gapSpread : daySpread))], pooled))];
    }

    private static double[] CommonPattern(DayGrid grid, Estimate[] pooled)
    {
        var seen = pooled[DayGrid.GapCells..].Where(cell => cell.Weight > 0).ToArray();
        var centre = Math.Max(seen.Length > 0 ? seen.Average(cell => cell.Value) : 1, LeastVariance);
        var spread = Spread(seen.Select(cell => cell with { Value = cell.Value / centre }));
        var common = pooled.Select(cell => cell.Toward(centre, spread)).ToArray();
        foreach (var gap in (Gap[])[Gap.Break, Gap.Overnight])
        {
            common[DayGrid.Cell(gap)] = Fading(pooled[DayGrid.Cell(gap)], grid.PriorVariance(gap));
        }

        // Where the market closes only at weekends there is no night to learn from.
        var (night, weekend) = (pooled[DayGrid.Cell(Gap.Overnight)], pooled[DayGrid.Cell(Gap.Weekend)]);
        var like = WeekendOverNight * common[DayGrid.Cell(Gap.Overnight)];
        common[DayGrid.Cell(Gap.Weekend)] = night.Days > weekend.Days
            ? (weekend.Days * weekend.Value + WeekendPriorDays * like) / (weekend.Days + WeekendPriorDays)
            : Fading(weekend, like);
        return common;
    }

    // The prior's weight fades geometrically: a fixed one would inflate for months the gaps of a market that has none.
    private static double Fading(Estimate gaps, double prior)
    {
        var weight = 3 * Math.Pow(0.8, gaps.Days);
        return Math.Max((gaps.Days * gaps.Value + weight * prior) / (gaps.Days + weight), 0.5);
    }

    private static Estimate Pool(SymbolPattern[] patterns, int cell)
    {
        var seen = patterns.Where(pattern => pattern.Weights[cell] > 0).ToArray();
        if (seen.Length == 0)
        {
            return default;
        }

        // Symbols move together, so many of them are worth no more than two independent ones.
        var weight = seen.Sum(pattern => pattern.Weights[cell]);
        return new(seen.Sum(pattern => pattern.Ratios[cell]) / weight, 2 * weight / (seen.Length + 1), seen.Max(pattern => pattern.Days[cell]));
    }

    private static Estimate[] Departures(SymbolPattern pattern, Estimate[] pooled) =>
    [
        .. pooled.Select((all, cell) => pattern.Weights[cell] > 0 && all.Value > 0
            ? new Estimate(pattern.Ratios[cell] / pattern.Weights[cell] / all.Value, pattern.Weights[cell], pattern.Days[cell])
            : default),
    ];

    // The variance of true ratios about 1: what is left of their scatter once the noise is taken out.
    private static double Spread(IEnumerable<Estimate> ratios)
    {
        double excess = 0, weight = 0;
        foreach (var ratio in ratios.Where(ratio => ratio.Weight > 0))
        {
            excess += ratio.Weight * Math.Pow(ratio.Value - 1, 2) - 1;
            weight += ratio.Weight;
        }

        return excess > 0 ? excess / weight : 0;
    }

    private static double[] Normalised(double[] variances, Estimate[] pooled)
    {
        var seen = variances.Where((_, cell) => cell >= DayGrid.GapCells && pooled[cell].Weight > 0);
        var mean = Math.Max(seen.DefaultIfEmpty(1).Average(), LeastVariance);
        return [.. variances.Select(variance => Math.Max(variance / mean, LeastVariance))];
    }

    /// <summary>A ratio of variances. <paramref name="Weight"/> is the inverse of its relative sampling variance.</summary>
    private readonly record struct Estimate(double Value, double Weight, double Days)
    {
        public double Toward(double centre, double spread) => centre + (Value - centre) * spread * Weight / (1 + spread * Weight);
    }
}
