namespace StreamRisk.Models.Seasonality;

/// <summary>
/// One calendar's factors for the time of day and for gaps (after Engle and Sokalska, 2012), learned at the end of each day
/// from the days so far. Daily bars have the factor 1.
/// </summary>
internal sealed class SeasonalFactors
{
    /// <summary>A bar's lesson can be taken back for so many bars after it.</summary>
    public const int AmendableBars = 256;

    // The weight, in bars, of the earlier days in a day's level of variance.
    private const double LevelInertia = 20;

    // One day's variance in a cell counts as at most this multiple of the expected one, so that one crash is not taken for a pattern.
    private const double LargestSurprise = 16;

    private readonly int symbols;
    private readonly List<Lesson> lessons = [];
    private DayGrid? grid;
    private SymbolPattern[] patterns = [];
    private double[][] variances = [];
    private EndedDay? yesterday;
    private int lastIndex = -1;

    public SeasonalFactors(int symbols, SeasonalState? saved)
    {
        this.symbols = symbols;
        if (saved is not null)
        {
            grid = new(saved.BarsInDay);
            patterns = Copies(saved.Symbols);
            variances = PatternShrinkage.Variances(grid, patterns);
            lastIndex = saved.LastIndex;
            yesterday = saved.Yesterday;
            lessons.AddRange(saved.Lessons ?? []);
        }
    }

    /// <summary>The volatility of a symbol in such a bar, as a multiple of that in an ordinary one.</summary>
    public double Factor(int symbol, BarSlot slot) => Math.Sqrt(Variance(symbol, TradingSpan.Of(slot)));

    /// <summary>The variance of a symbol's move over a run of its bars, in ordinary bars.</summary>
    public double Variance(int symbol, TradingSpan span)
    {
        if (span.Bars == 0 || grid?.Bars != span.Last.Count)
        {
            return span.Bars;
        }

        var own = variances[symbol];
        var gaps = span.Breaks * own[DayGrid.Cell(Gap.Break)] + span.Nights * own[DayGrid.Cell(Gap.Overnight)] + span.Weekends * own[DayGrid.Cell(Gap.Weekend)];
        return own[grid.Cell(span.Last)] + gaps + VarianceBetweenGaps(own, span);
    }

    /// <summary>Scales the moves of bar number <paramref name="bar"/> to one ordinary bar, in place, and notes them for the end of the day.</summary>
    public void Adjust(long bar, Span<double> moves, ReadOnlySpan<TradingSpan> spans)
    {
        var slot = SlotOf(moves, spans);
        if (slot.Count > 1)
        {
            Enter(slot);
            Note(bar, slot, moves, spans);
        }

        for (var symbol = 0; symbol < symbols; symbol++)
        {
            if (!double.IsNaN(moves[symbol]))
            {
                moves[symbol] /= Math.Sqrt(Variance(symbol, spans[symbol]));
            }
        }

        if (slot.Count > 1 && slot.Index == slot.Count - 1)
        {
            EndDay();
        }
    }

    /// <summary>Replaces what a symbol's move in a bar of today, or of the last day that ended, taught. Earlier days stay as they were learned.</summary>
    public void Amend(int symbol, long bar, double move, TradingSpan span)
    {
        var index = lessons.FindIndex(lesson => lesson.Bar == bar);
        if (index < 0)
        {
            return;
        }

        var old = lessons[index];
        double[] squares = [.. old.Squares];
        squares[symbol] = Square(move, span, old.Cell);
        lessons[index] = old with { Squares = squares };

        var hasEnded = bar <= yesterday?.LastBar;
        var pattern = hasEnded ? yesterday!.Symbols[symbol].Copy() : patterns[symbol];
        pattern.Retract(old.Cell, old.Squares[symbol]);
        pattern.Note(old.Cell, squares[symbol]);
        if (hasEnded)
        {
            Relearn(symbol, pattern);
        }
    }

    public SeasonalState? Save() => grid is null ? null : new(grid.Bars, lastIndex, Copies(patterns), yesterday, [.. lessons]);

    private static SymbolPattern[] Copies(SymbolPattern[] originals) => Array.ConvertAll(originals, pattern => pattern.Copy());

    // A symbol that has no move says nothing of the time: its market may be closed. The shortest run is the surest to end now.
    private static BarSlot SlotOf(ReadOnlySpan<double> moves, ReadOnlySpan<TradingSpan> spans)
    {
        TradingSpan? shortest = null;
        for (var symbol = 0; symbol < moves.Length; symbol++)
        {
            if (!double.IsNaN(moves[symbol]) && (shortest is null || spans[symbol].Bars < shortest.Value.Bars))
            {
                shortest = spans[symbol];
            }
        }

        return shortest?.Last ?? default;
    }

    // Of the bars before the last that span no gap. They lie just before it; more than a day of them have the mean of a day.
    private double VarianceBetweenGaps(double[] own, TradingSpan span)
    {
        var bars = span.Bars - 1 - span.Breaks - span.Nights - span.Weekends;
        if (bars <= 0)
        {
            return 0;
        }

        var firstOfDay = span.Nights + span.Weekends > 0 ? 1 : 0;
        var counted = Math.Min(bars, grid!.Bars - firstOfDay);
        var index = span.Last.Index;
        double total = 0;
        for (var step = 0; step < counted; step++)
        {
            index = index > firstOfDay ? index - 1 : grid.Bars - 1;
            total += own[grid.Cell(new BarSlot(index, grid.Bars, Gap.None))];
        }

        return total * bars / counted;
    }

    private double Square(double move, TradingSpan span, int cell) => span.Bars == 1 && grid!.Cell(span.Last) == cell ? move * move : double.NaN;

    private void Enter(BarSlot slot)
    {
        if (grid?.Bars != slot.Count)
        {
            grid = new(slot.Count);
            patterns = [.. Enumerable.Range(0, symbols).Select(_ => SymbolPattern.Empty(grid.Cells))];
            variances = PatternShrinkage.Variances(grid, patterns);
            yesterday = null;
            lessons.Clear();
        }
        else if (slot.Index <= lastIndex || (lastIndex >= 0 && slot.Gap is Gap.Overnight or Gap.Weekend))
        {
            EndDay();
        }

        lastIndex = slot.Index;
    }

    private void Note(long bar, BarSlot slot, ReadOnlySpan<double> moves, ReadOnlySpan<TradingSpan> spans)
    {
        var lesson = new Lesson(bar, grid!.Cell(slot), new double[symbols]);
        for (var symbol = 0; symbol < symbols; symbol++)
        {
            lesson.Squares[symbol] = Square(moves[symbol], spans[symbol], lesson.Cell);
            patterns[symbol].Note(lesson.Cell, lesson.Squares[symbol]);
        }

        lessons.Add(lesson);
        lessons.RemoveRange(0, lessons.FindIndex(kept => kept.Bar >= bar - AmendableBars));
    }

    private void EndDay()
    {
        lessons.RemoveAll(lesson => lesson.Bar <= yesterday?.LastBar);
        yesterday = new(lessons.LastOrDefault()?.Bar ?? 0, Copies(patterns));
        for (var symbol = 0; symbol < symbols; symbol++)
        {
            Learn(patterns[symbol], variances[symbol]);
        }

        variances = PatternShrinkage.Variances(grid!, patterns);
        lastIndex = -1;
    }

    private void Relearn(int symbol, SymbolPattern amended)
    {
        SymbolPattern[] before = [.. yesterday!.Symbols];
        before[symbol] = amended;
        yesterday = yesterday with { Symbols = before };

        var learned = amended.Copy();
        Learn(learned, PatternShrinkage.Variances(grid!, before)[symbol]);
        patterns[symbol] = learned with { TodaySquares = patterns[symbol].TodaySquares, TodayBars = patterns[symbol].TodayBars };
        variances = PatternShrinkage.Variances(grid!, patterns);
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
