namespace StreamRisk.Models.Intraday;

/// <summary>
/// What a symbol's moves within the day say of its volatility: their mean size over hours, days and weeks (after Corsi, 2009), and
/// their direction. Time is in days of variance. The default knows nothing, and leaves the daily model as it is.
/// </summary>
/// <param name="Roughness">The mean square of a size over the mean size before it. It turns mean sizes into a standard deviation.</param>
/// <param name="Shock">The size of the largest day's move of late, as it fades.</param>
internal readonly record struct RealisedVolatility(
    Swing Swing, FadingMean Hours, FadingMean Days, FadingMean Weeks, FadingMean Roughness, Direction Direction, double Shock)
{
    private const double HoursHalfLife = 0.25, DaysHalfLife = 1.2, WeeksHalfLife = 8, ShockHalfLife = 2;

    // A night holds much variance, but is one move.
    private const double HeaviestMove = 0.1;

    private const double UsualRoughness = 1.8, LargestRoughness = 25, RoughnessHalfLife = 250, WeightForRoughness = 0.3;

    private static readonly Effect OfHours = new(Weight: 0.1, Persistence: 0.6);
    private static readonly Effect OfDays = new(Weight: 0.37, Persistence: 0.85);
    private static readonly Effect OfWeeks = new(Weight: 0.32, Persistence: 0.96);

    /// <summary>From 0 to 1: how much of the last days it has seen.</summary>
    public double Coverage => Days.Weight;

    public RealisedVolatility Then(double move, double time)
    {
        var swing = Swing.Then(move, time);
        var size = swing.Size(time);
        var weight = Math.Min(time, HeaviestMove);
        var roughness = Days is { Weight: > WeightForRoughness, Sum: > 0 }
            ? Roughness.With(Math.Min(Math.Pow(size * Days.Weight / Days.Sum, 2), LargestRoughness), time / RoughnessHalfLife)
            : Roughness;
        return new(
            swing,
            Hours.With(size, weight / HoursHalfLife),
            Days.With(size, weight / DaysHalfLife),
            Weeks.With(size, weight / WeeksHalfLife),
            roughness,
            Direction.Then(move, Math.CopySign(size, swing.Move), time),
            Shock * double.Exp2(-weight / ShockHalfLife));
    }

    /// <summary>After a time in which its moves were not seen.</summary>
    public RealisedVolatility Faded(double time) => new(
        Swing.Broken(),
        Hours.Faded(time / HoursHalfLife),
        Days.Faded(time / DaysHalfLife),
        Weeks.Faded(time / WeeksHalfLife),
        Roughness,
        Direction.Faded(time),
        Shock * double.Exp2(-time / ShockHalfLife));

    /// <summary>After a day that moved so far.</summary>
    public RealisedVolatility Shocked(double move) => this with { Shock = Math.Max(Shock, Math.Abs(move)) };

    /// <summary>The standard deviation of a step, by the usual volatility or that of the last hours, whichever is more.</summary>
    public double OfStep(double usual, double time) =>
        Math.Max(Math.Max(usual, Hours.FilledWith(usual) * Math.Sqrt(UsualRoughness)) * Math.Sqrt(time), Swing.Evidence.Spread());

    /// <summary>The volatility that the sizes foretell over so many days, as a multiple of the daily model's.</summary>
    /// <param name="volatility">The daily model's, for one day. Above zero.</param>
    public double Level(double volatility, int horizon)
    {
        var usualSize = volatility / Math.Sqrt(Roughness.FilledWith(UsualRoughness));
        double Excess(FadingMean sizes, Effect effect) => effect.Over(horizon) * (Math.Pow(sizes.FilledWith(usualSize) / usualSize, 2) - 1);

        return Math.Sqrt(1 + Excess(Hours, OfHours) + Excess(Days, OfDays) + Excess(Weeks, OfWeeks));
    }
}
