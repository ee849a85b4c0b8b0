using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Scoring;

/// <summary>A book's positions at a step, followed to the same time of a later trading day.</summary>
/// <param name="SinceOpen">The time of day at which it ends. Null for the close.</param>
/// <param name="Closes">The number of its markets' closes since it began, one at that very time included.</param>
/// <param name="Unseen">Its time came today before any price of it did. Unless its markets prove to be closed today, it is not scored.</param>
internal sealed record StepPeriod(DateTime AsOf, TimeSpan? SinceOpen, Period Period, int Closes, bool Unseen = false)
{
    public StepPeriod After(BarProgress progress)
    {
        var held = Period.Exposures;
        var resized = new Exposures(held.Symbols, [.. held.Amounts.Select((amount, i) => amount * progress.Resize[held.Symbols[i]])]);
        return this with { Period = Period.With(progress) with { Exposures = resized } };
    }

    /// <summary>The factors whose trading time is the book's.</summary>
    public IEnumerable<int> Drivers(IReadOnlyList<Listing> listings) => Period.Exposures.Symbols.SelectMany(symbol => listings[symbol].Drivers);

    /// <summary>The number of trading days from the day on which it began to today.</summary>
    /// <param name="passed">The number of its trading days since the last close, today included.</param>
    public int DaysOn(int passed) => Closes == 0 ? 0 : Closes + passed - 1;

    /// <summary>Null if one of the symbols was removed.</summary>
    public StepPeriod? Move(SymbolMap map) => Period.Move(map) is { } moved ? this with { Period = moved } : null;
}
