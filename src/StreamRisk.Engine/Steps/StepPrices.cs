using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Factors;
using StreamRisk.Models.Intraday;

namespace StreamRisk.Engine.Steps;

/// <summary>By factor, its latest price of a day through some time. Null without one.</summary>
internal sealed record StepPrices(Bar Day, DateTime End, Print?[] Prints)
{
    public DayTime Time => new(End - Day.Start, Day.End - Day.Start);

    public static StepPrices AtClose(OpenBar bar) =>
        new(bar.Bar, bar.Bar.End, [.. bar.Prices.Select((price, symbol) => bar.Has(symbol) ? new Print(bar.TimeOf(symbol), price) : (Print?)null)]);

    /// <summary>As the tapes have them.</summary>
    public static StepPrices Through(DateTime time, Bar day, Market market)
    {
        var close = market.Closed?.Last.End ?? default;
        return new(day, time, [.. market.Factors.Select(factor => factor.PriceAt(time) is { } print && print.Time > close ? print : (Print?)null)]);
    }

    /// <summary>The day, if it closed now.</summary>
    public OpenBar AsBar() =>
        new(Day, Array.ConvertAll(Prints, print => print?.Price ?? 0), Array.ConvertAll(Prints, print => print?.Time.Ticks ?? 0), new long[Prints.Length]);
}
