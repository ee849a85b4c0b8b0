using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Seasonality;

namespace StreamRisk.Engine.Factors;

/// <summary>For bars within the day: a factor's time passes in each of the universe's bars in which its own market is open.</summary>
internal sealed class IntradayClock(UniverseSettings settings) : ITradingClock
{
    // Ends the search where two calendars never meet.
    private const int MostClosures = 1000;

    private readonly IBarSchedule[] calendars = [.. settings.Symbols.Select(symbol => settings.Of(symbol).Schedule ?? settings.Schedule)];

    public TradingSpan[] Advance(Bar? last, OpenBar bar, Func<int, bool> traded) =>
        ByCalendar(calendar => SpanOf(OpenBars(calendar, last?.End ?? bar.Bar.Start, bar.Bar.End).Take(TradingSpans.Longest + 1)));

    public Outlook[] Ahead(Bar last, int horizon)
    {
        var end = last.End;
        for (var step = 0; step < horizon; step++)
        {
            end = settings.Schedule.After(end).End;
        }

        return ByCalendar(calendar => new Outlook(
            [.. OpenBars(calendar, last.End, DateTime.MaxValue).Concat(Enumerable.Repeat(default(BarSlot), horizon)).Take(horizon)],
            SpanOf(OpenBars(calendar, last.End, end))));
    }

    public DateTime[] ClosesAfter(int? factor, DateTime time, int count)
    {
        var closes = new DateTime[count];
        for (var bar = 0; bar < count; bar++)
        {
            // A market's session may end within one of the universe's bars.
            var open = factor is { } own ? calendars[own].After(time) : settings.Schedule.After(time);
            closes[bar] = open.End;
            time = settings.Schedule.After(open.End.AddTicks(-1)).End;
        }

        return closes;
    }

    private static TradingSpan SpanOf(IEnumerable<BarSlot> slots) => slots.Aggregate(default(TradingSpan), (span, slot) => span.Then(slot));

    private T[] ByCalendar<T>(Func<IBarSchedule, T> of)
    {
        var results = calendars.Distinct().ToDictionary(calendar => calendar, of);
        return Array.ConvertAll(calendars, calendar => results[calendar]);
    }

    /// <summary>For each of the universe's bars between two times in which a market is open, its place in that market's day.</summary>
    private IEnumerable<BarSlot> OpenBars(IBarSchedule market, DateTime after, DateTime through)
    {
        for (var closures = 0; closures < MostClosures && settings.Schedule.After(after) is var bar && bar.End <= through;)
        {
            var own = market == settings.Schedule ? bar : market.After(bar.Start);
            if (own.Start >= bar.End)
            {
                after = own.Start;
                closures++;
                continue;
            }

            var atEnd = own.End < bar.End && market.TryLocate(bar.End, out var later) ? later : own;
            yield return atEnd.Slot with { Gap = Longer(Longer(own.Slot.Gap, atEnd.Slot.Gap), bar.Slot.Gap) };
            after = bar.End;
        }
    }

    private static Gap Longer(Gap one, Gap other) => one > other ? one : other;
}
