using StreamRisk.Engine.Calendars;
using StreamRisk.Models.Seasonality;

namespace StreamRisk.Engine.Factors;

/// <summary>The closes from which P&amp;L is counted.</summary>
/// <param name="Previous">The end of the bar before the last. Null if the last is the first, or a history's.</param>
/// <param name="DayStart">The end of the last bar of the trading day before, or of the history if that is later.</param>
internal sealed record ClosedBars(Bar Last, DateTime? Previous, DateTime DayStart)
{
    public ClosedBars Then(Bar next) => new(next, Last.End, StartsDay(next) ? Last.End : DayStart);

    private bool StartsDay(Bar next) =>
        next.Slot.Index <= Last.Slot.Index || next.Slot.Gap >= Gap.Overnight || next.End - Last.End >= TimeSpan.FromDays(1);
}
