namespace StreamRisk.Models.Seasonality;

/// <summary>A run of bars of one symbol's own trading time. The default value is no time at all.</summary>
/// <param name="Last">The latest of the bars.</param>
/// <param name="Breaks">With <paramref name="Nights"/> and <paramref name="Weekends"/>, how many of the bars before the last span such a gap.</param>
internal readonly record struct TradingSpan(int Bars, BarSlot Last, int Breaks = 0, int Nights = 0, int Weekends = 0)
{
    public static TradingSpan Of(BarSlot slot) => new(1, slot);

    public TradingSpan Then(BarSlot next) =>
        new(Bars + 1, next, Breaks + Count(Gap.Break), Nights + Count(Gap.Overnight), Weekends + Count(Gap.Weekend));

    private int Count(Gap gap) => Last.Gap == gap ? 1 : 0;
}
