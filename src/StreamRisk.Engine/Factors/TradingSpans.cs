using StreamRisk.Models.Seasonality;

namespace StreamRisk.Engine.Factors;

internal static class TradingSpans
{
    /// <summary>A move over more bars than this says nothing of one bar, and they are counted no further.</summary>
    public const int Longest = 1000;

    public static TradingSpan Join(this TradingSpan earlier, TradingSpan later)
    {
        if (earlier.Bars == 0 || later.Bars == 0)
        {
            return earlier.Bars == 0 ? later : earlier;
        }

        if (earlier.Bars > Longest)
        {
            return earlier;
        }

        var joined = earlier.Then(later.Last);
        return new(earlier.Bars + later.Bars, later.Last, joined.Breaks + later.Breaks, joined.Nights + later.Nights, joined.Weekends + later.Weekends);
    }
}
