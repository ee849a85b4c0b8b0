namespace StreamRisk.Models.Intraday;

/// <summary>
/// What a symbol's moves within the day say of its volatility: their mean size over hours, days and weeks (after Corsi, 2009), and
/// their drift. Time is in days of variance. The default knows nothing, and leaves the daily model as it is.
/// </summary>
/// <param name="Drift">The sum of its moves, in which the older fade.</param>
/// <param name="Roughness">The mean square of a size over the mean size before it. It turns mean sizes into a standard deviation.</param>
internal readonly record struct RealisedVolatility(Swing Swing, FadingMean Hours, FadingMean Days, FadingMean Weeks, double Drift, FadingMean Roughness)
{
    private static readonly Part OfHours = new(HalfLife: 0.25, Weight: 0.14, Persistence: 0.6);
    private static readonly Part OfDays = new(HalfLife: 1.2, Weight: 0.45, Persistence: 0.85);
    private static readonly Part OfWeeks = new(HalfLife: 8, Weight: 0.22, Persistence: 0.96);
    private static readonly Part OfDrift = new(HalfLife: 1, Weight: 0.14, Persistence: 0.8);

    // A night holds much variance, but is one move.
    private const double HeaviestMove = 0.1;

    private const double UsualRoughness = 1.8, LargestRoughness = 25, RoughnessHalfLife = 250, WeightForRoughness = 0.3;

    // A rally calms a market, but no further than this.
    private const double MostCalming = 0.6;

    // However sluggish the fit, a day's volatility is at least this share of the move that has just been seen.
    private const double LeastShareOfMove = 1.0 / 3;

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
            Hours.With(size, weight / OfHours.HalfLife),
            Days.With(size, weight / OfDays.HalfLife),
            Weeks.With(size, weight / OfWeeks.HalfLife),
            Drift * double.Exp2(-time / OfDrift.HalfLife) + move,
            roughness);
    }

    /// <summary>After a time in which its moves were not seen.</summary>
    public RealisedVolatility Faded(double time) => new(
        Swing.Broken(),
        Hours.Faded(time / OfHours.HalfLife),
        Days.Faded(time / OfDays.HalfLife),
        Weeks.Faded(time / OfWeeks.HalfLife),
        Drift * double.Exp2(-time / OfDrift.HalfLife),
        Roughness);

    /// <summary>What the daily model's volatility is to be multiplied by, over so many days.</summary>
    /// <param name="volatility">The daily model's, for one day.</param>
    /// <param name="asymmetry">From 0 to 1: how much more a fall raises the symbol's volatility than a rise does.</param>
    public double Multiplier(double volatility, double asymmetry, int horizon)
    {
        if (!(volatility > 0))
        {
            return 1;
        }

        var usualSize = volatility / Math.Sqrt(Roughness.FilledWith(UsualRoughness));
        double Excess(FadingMean sizes, Part part) => part.Over(horizon) * (Math.Pow(sizes.FilledWith(usualSize) / usualSize, 2) - 1);

        var level = Math.Sqrt(1 + Excess(Hours, OfHours) + Excess(Days, OfDays) + Excess(Weeks, OfWeeks));
        return Math.Max(level - OfDrift.Over(horizon) * asymmetry * Drift / volatility, MostCalming * level);
    }

    /// <summary>Raises a multiplier as far as a large move calls for.</summary>
    /// <param name="today">The move since the last close.</param>
    public double AfterLargeMove(double multiplier, double volatility, double today, int horizon)
    {
        var least = volatility > 0 ? LeastShareOfMove * Math.Max(Math.Abs(Drift), Math.Abs(today)) / volatility : 0;
        return multiplier + OfDays.Lasting(horizon) * Math.Max(least - multiplier, 0);
    }

    /// <param name="Persistence">The share of its effect that is left a day later.</param>
    private readonly record struct Part(double HalfLife, double Weight, double Persistence)
    {
        /// <summary>The mean share of its effect over so many days.</summary>
        public double Lasting(int days) => (1 - Math.Pow(Persistence, days)) / (1 - Persistence) / days;

        public double Over(int days) => Weight * Lasting(days);
    }
}
