namespace StreamRisk.Models.Seasonality;

/// <summary>
/// Factors for the time of day and for gaps (after Engle and Sokalska, 2012), learned at the end of each day from the days
/// so far. Daily bars have the factor 1.
/// </summary>
internal sealed class SeasonalFactors
{
    // The weight, in bars, of the earlier days in a day's level of variance.
    private const double LevelInertia = 20;

    // One day's variance in a cell counts as at most this multiple of the expected one, so that one crash is not taken for a pattern.
    private const double LargestSurprise = 16;

    private readonly int symbols;
    private DayGrid? grid;
    private SymbolPattern[] patterns = [];
    private double[][] variances = [];
    private int lastIndex = -1;

    public SeasonalFactors(int symbols, SeasonalState? saved)
    {
        this.symbols = symbols;
        if (saved is not null)
        {
            Begin(new(saved.BarsInDay), saved.Symbols.Select(pattern => pattern.Copy()));
            lastIndex = saved.LastIndex;
        }
    }

    /// <summary>The volatility of a symbol in such a bar, as a multiple of that in an ordinary one.</summary>
    public double Factor(int symbol, BarSlot slot) => slot.Count > 1 && grid?.Bars == slot.Count ? Math.Sqrt(variances[symbol][grid.Cell(slot)]) : 1;

    /// <summary>Divides one bar's returns by their factors, in place, and notes them for the end of the day.</summary>
    public void Adjust(Span<double> returns, BarSlot slot)
    {
        if (slot.Count <= 1)
        {
            return;
        }

        if (grid?.Bars != slot.Count)
        {
            var day = new DayGrid(slot.Count);
            Begin(day, Enumerable.Range(0, symbols).Select(_ => SymbolPattern.Empty(day.Cells)));
        }

        var cell = grid!.Cell(slot);
        var dayIsOver = slot.Index <= lastIndex || (lastIndex >= 0 && slot.Gap is Gap.Overnight or Gap.Weekend);
        if (dayIsOver)
        {
            EndDay();
        }

        for (var symbol = 0; symbol < symbols; symbol++)
        {
            returns[symbol] = Adjust(patterns[symbol], returns[symbol], cell, variances[symbol][cell]);
        }

        lastIndex = slot.Index;
        if (slot.Index == slot.Count - 1)
        {
            EndDay();
        }
    }

    public SeasonalState? Save() => grid is null ? null : new(grid.Bars, lastIndex, [.. patterns.Select(pattern => pattern.Copy())]);

    private static double Adjust(SymbolPattern pattern, double value, int cell, double variance)
    {
        if (double.IsNaN(value))
        {
            if (pattern.SilentBars >= 0)
            {
                (pattern.SilentBars, pattern.SilentVariance) = (pattern.SilentBars + 1, pattern.SilentVariance + variance);
            }

            return value;
        }

        if (pattern.SilentBars > 0)
        {
            // The return comes per square root of the bars that it spans, and those may include a night.
            variance = (pattern.SilentVariance + variance) / (pattern.SilentBars + 1);
        }
        else
        {
            pattern.TodaySquares[cell] += value * value;
            pattern.TodayBars[cell]++;
        }

        (pattern.SilentBars, pattern.SilentVariance) = (0, 0);
        return value / Math.Sqrt(variance);
    }

    private void Begin(DayGrid day, IEnumerable<SymbolPattern> known)
    {
        (grid, patterns, lastIndex) = (day, [.. known], -1);
        variances = PatternShrinkage.Variances(grid, patterns);
    }

    private void EndDay()
    {
        for (var symbol = 0; symbol < symbols; symbol++)
        {
            Learn(patterns[symbol], variances[symbol]);
        }

        Begin(grid!, patterns);
    }

    private static void Learn(SymbolPattern pattern, double[] expected)
    {
        double squares = 0, bars = 0;
        for (var cell = 0; cell < expected.Length; cell++)
        {
            squares += pattern.TodaySquares[cell] / expected[cell];
            bars += pattern.TodayBars[cell];
        }

        if (squares > 0)
        {
            var inertia = pattern.Level > 0 ? LevelInertia : 0;
            pattern.Level = (squares + inertia * pattern.Level) / (bars + inertia);
            for (var cell = 0; cell < expected.Length; cell++)
            {
                if (pattern.TodayBars[cell] is > 0 and var count)
                {
                    var ratio = Math.Min(pattern.TodaySquares[cell] / count / pattern.Level, LargestSurprise * expected[cell]);
                    var weight = 1 / PatternShrinkage.DayNoise(count);

                    // A cell remembers about 2,000 bars, but from 20 to 250 days.
                    var kept = 1 - 1 / Math.Clamp(2000 / count, 20, 250);
                    pattern.Ratios[cell] = kept * pattern.Ratios[cell] + weight * ratio;
                    pattern.Weights[cell] = kept * pattern.Weights[cell] + weight;
                    pattern.Days[cell] = kept * pattern.Days[cell] + 1;
                }
            }
        }

        Array.Clear(pattern.TodaySquares);
        Array.Clear(pattern.TodayBars);
    }
}
