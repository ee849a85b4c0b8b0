namespace StreamRisk.Models.Seasonality;

/// <summary>What is known of one symbol's daily pattern. The arrays go by cell of the <see cref="DayGrid"/>.</summary>
internal sealed record SymbolPattern(double[] TodaySquares, double[] TodayBars, double[] Ratios, double[] Weights, double[] Days)
{
    /// <summary>The variance of an adjusted return over recent days; 0 until a day has ended.</summary>
    public double Level { get; set; }

    /// <summary>With <see cref="SilentVariance"/>, a part of the stored form of version 1. Neither is read: a move's span says the same.</summary>
    public int SilentBars { get; init; } = -1;

    public double SilentVariance { get; init; }

    public static SymbolPattern Empty(int cells) => new(new double[cells], new double[cells], new double[cells], new double[cells], new double[cells]);

    public SymbolPattern Copy() =>
        this with { TodaySquares = [.. TodaySquares], TodayBars = [.. TodayBars], Ratios = [.. Ratios], Weights = [.. Weights], Days = [.. Days] };

    /// <summary>Counts a squared move toward today. NaN is none.</summary>
    public void Note(int cell, double square)
    {
        if (!double.IsNaN(square))
        {
            TodaySquares[cell] += square;
            TodayBars[cell]++;
        }
    }

    /// <summary>Takes back a <see cref="Note"/>.</summary>
    public void Retract(int cell, double square)
    {
        if (!double.IsNaN(square))
        {
            TodayBars[cell]--;
            TodaySquares[cell] = TodayBars[cell] > 0 ? Math.Max(TodaySquares[cell] - square, 0) : 0;
        }
    }
}

/// <summary>What one bar taught the patterns, kept so that it can be taken back. It never changes.</summary>
/// <param name="Bar">The model's number for the bar.</param>
/// <param name="Squares">By symbol, the squared move; NaN where there was none of one bar.</param>
internal sealed record Lesson(long Bar, int Cell, double[] Squares);

/// <summary>The last day that ended.</summary>
/// <param name="LastBar">Lessons up to this bar are that day's, and later ones today's.</param>
/// <param name="Symbols">The patterns just before they learned from it.</param>
internal sealed record EndedDay(long LastBar, SymbolPattern[] Symbols);

/// <summary>The seasons of one calendar. It has a place for every symbol of the universe, empty for those of other calendars.</summary>
internal sealed record SeasonalState(int BarsInDay, int LastIndex, SymbolPattern[] Symbols, EndedDay? Yesterday = null, Lesson[]? Lessons = null)
{
    /// <param name="from">By new symbol, its old number, or −1 for one of which nothing is to be known.</param>
    public SeasonalState Rearranged(int[] from)
    {
        var cells = new DayGrid(BarsInDay).Cells;
        SymbolPattern[] Patterns(SymbolPattern[] old) => Array.ConvertAll(from, index => index < 0 ? SymbolPattern.Empty(cells) : old[index]);
        double[] Squares(double[] old) => Array.ConvertAll(from, index => index < 0 ? double.NaN : old[index]);

        return this with
        {
            Symbols = Patterns(Symbols),
            Yesterday = Yesterday is null ? null : Yesterday with { Symbols = Patterns(Yesterday.Symbols) },
            Lessons = Lessons?.Select(lesson => lesson with { Squares = Squares(lesson.Squares) }).ToArray(),
        };
    }
}
