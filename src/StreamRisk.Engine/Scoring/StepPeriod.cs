using StreamRisk.Engine.Marks;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Scoring;

/// <summary>How fresh the factors' prices are at a step. Each array goes by factor.</summary>
/// <param name="Priced">Whether it has had a price today.</param>
/// <param name="Lags">The standard deviation of the move that it has missed while it follows a peer.</param>
internal sealed record Freshness(bool[] Priced, double[] Lags);

/// <summary>A book's positions at a step, followed to the same time of a later trading day.</summary>
/// <param name="SinceOpen">The time of day at which it ends. Null for the close.</param>
/// <param name="Closes">The number of its markets' closes since it began, one at that very time included.</param>
/// <param name="Unseen">Its time came today before any price of it did. Unless its markets prove to be closed today, it is not scored.</param>
/// <param name="IsBlurred">As for <see cref="Messages.Score.IsBlurred"/>.</param>
internal sealed record StepPeriod(DateTime AsOf, TimeSpan? SinceOpen, Period Period, int Closes, bool Unseen = false, bool IsBlurred = false)
{
    // Of the VaR: about a fifth of a standard deviation at 99%.
    private const double LargestLag = 0.08;

    /// <summary>Notes whether the book's old prices matter. That is judged by their age, and not by what they missed, so it selects no outcome.</summary>
    /// <param name="lags">By factor, the standard deviation of the move that its price has missed.</param>
    public StepPeriod WithLags(double[] lags)
    {
        var held = Period.Exposures;
        var variance = held.Symbols.Select((symbol, i) => symbol < lags.Length ? Math.Pow(held.Amounts[i] * lags[symbol], 2) : 0).Sum();
        return Math.Sqrt(variance) > LargestLag * Math.Abs(Period.Promises[0].Var[^1]) ? this with { IsBlurred = true } : this;
    }

    public StepPeriod After(BarProgress progress) => this with { Period = Period.With(progress) };

    /// <summary>The factors whose trading time is the book's.</summary>
    public IEnumerable<int> Drivers(IReadOnlyList<Listing> listings) => Period.Exposures.Symbols.SelectMany(symbol => listings[symbol].Drivers);

    /// <summary>The number of trading days from the day on which it began to today.</summary>
    /// <param name="passed">The number of its trading days since the last close, today included.</param>
    public int DaysOn(int passed) => Closes == 0 ? 0 : Closes + passed - 1;

    /// <summary>Null if one of the symbols was removed.</summary>
    public StepPeriod? Move(SymbolMap map) => Period.Move(map) is { } moved ? this with { Period = moved } : null;
}
