namespace StreamRisk.Models.Seasonality;

/// <summary>What is known of one symbol's daily pattern. The arrays go by cell of the <see cref="DayGrid"/>.</summary>
internal sealed record SymbolPattern(double[] TodaySquares, double[] TodayBars, double[] Ratios, double[] Weights, double[] Days)
{
    /// <summary>The variance of an adjusted return over recent days; 0 until a day has ended.</summary>
    public double Level { get; set; }

    /// <summary>The bars since the symbol's last return; −1 before its first.</summary>
    public int SilentBars { get; set; } = -1;

    /// <summary>The sum of the squared factors of those bars.</summary>
    public double SilentVariance { get; set; }

    public static SymbolPattern Empty(int cells) => new(new double[cells], new double[cells], new double[cells], new double[cells], new double[cells]);

    public SymbolPattern Copy() =>
        this with { TodaySquares = [.. TodaySquares], TodayBars = [.. TodayBars], Ratios = [.. Ratios], Weights = [.. Weights], Days = [.. Days] };
}

internal sealed record SeasonalState(int BarsInDay, int LastIndex, SymbolPattern[] Symbols);
