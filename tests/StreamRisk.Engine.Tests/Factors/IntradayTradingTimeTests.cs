using StreamRisk.Contracts;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Specification;
using static StreamRisk.Engine.Tests.Timeline;
using static StreamRisk.Engine.Tests.Zigzag;

namespace StreamRisk.Engine.Tests.Factors;

/// <summary>The two symbols have a volatility of 1% a bar.</summary>
public class IntradayTradingTimeTests
{
    private static readonly DateTime Noon = Utc("2024-05-10 12:00");
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);
    private static readonly UniverseSettings Minutes = Desk.Minutes("A B", Holding("a", "A"), Holding("b", "B")) with { Linear = true, Model = Zigzag.Model };

    private readonly Zigzag a = new();
    private readonly Zigzag b = new();

    [Fact]
    public void The_move_over_a_gap_in_the_feed_is_earned_but_is_no_exception_and_raises_no_risk()
    {
        var timeline = AnHour();
        var end = Noon + 241 * Minute;
        timeline.Close(end, a.Next(241), b.Next(241));
        Assert.Equal(10_000 * Math.Sqrt(241), Math.Abs(timeline.Last("a").Pnl!.Value), 1e-6);
        Assert.Equal(Noon, timeline.Scored("a")[^1]);
        Assert.Empty(timeline.Desk.Breaches);
        AssertRiskOf(bars: 1, timeline.Var("a"));
        Assert.Equal(end + Minute, timeline.Close(end + Minute, a.Next(), b.Next()).Scored("a")[^1]);
    }

    [Fact]
    public void A_symbol_is_stale_after_five_missed_bars()
    {
        var timeline = AnHour();
        for (var missed = 1; missed <= 5; missed++)
        {
            Assert.Empty(timeline.Last("b").StaleSymbols);
            timeline.Close(Noon + missed * Minute, a.Next(), None);
        }

        Assert.Equal(["B"], timeline.Last("b").StaleSymbols);
    }

    [Fact]
    public void Thirty_repeated_closes_count_as_missing_and_open_no_breach()
    {
        var timeline = AnHour();
        for (var repeat = 1; repeat <= 30; repeat++)
        {
            Assert.Empty(timeline.Last("b").StaleSymbols);
            timeline.Close(Noon + repeat * Minute, a.Next(), b.Price);
        }

        AssertRiskOf(bars: 4, timeline.Var("b"));
        Assert.Equal(["B"], timeline.Last("b").StaleSymbols);
        Assert.Empty(timeline.Desk.Of(BreachKinds.Model));
    }

    [Fact]
    public void A_share_with_a_calendar_beside_a_coin_misses_nothing_at_night_and_is_scored_in_its_sessions()
    {
        var exchange = Exchange(Hour);
        var timeline = new Timeline(Minutes with
        {
            Schedule = new ContinuousSchedule(exchange.Length),
            Instruments = new Dictionary<string, SymbolSettings> { ["A"] = SymbolSettings.Plain with { Schedule = exchange } },
        });
        static bool IsOpen(DateTime end) => IsWeekday(end) && end.Hour is > 14 and <= 21;
        foreach (var end in Through(Noon, 24 * 14, Hour))
        {
            timeline.Close(end, IsOpen(end) ? a.Next() : None, b.Next());
        }

        AssertRiskOf(bars: 1, timeline.Var("a"));
        Assert.Empty(timeline.Last("a").StaleSymbols);
        Assert.Equal(Through(Noon, 24 * 7, Hour).Where(IsOpen), timeline.Scored("a")[^35..]);
    }

    [Fact]
    public void Three_bars_that_are_missed_before_the_close_count_as_three_bars_and_not_as_three_nights()
    {
        const int Night = 36;
        var exchange = Exchange(30 * Minute);
        var hedged = new BookSettings("hedged", new Dictionary<string, double> { ["A"] = 1e6, ["B"] = -1e6 }) { Rebalanced = true };
        var settings = Minutes with { Schedule = exchange, Books = [.. Minutes.Books, hedged], Model = new() { Kind = ModelKind.Dcc, Scenarios = 2048 } };
        var close = Utc("2024-05-09 21:00");
        var ends = Through(close, 48 * 70, 30 * Minute).Where(end => IsWeekday(end) && end.TimeOfDay > 14 * Hour && end.TimeOfDay <= 21 * Hour).ToList();
        var prices = ends.ConvertAll(end => a.Next(end.TimeOfDay == 14.5 * Hour ? Night : 1));
        var timeline = new Timeline(settings).History(ends, left => [prices[^(left + 1)], left < 3 ? None : prices[^(left + 1)]]);

        var ratio = Math.Sqrt((Night + 3.0) / Night);
        Assert.Equal(ratio, timeline.Var("b") / timeline.Var("a"), 0.01);
        Assert.Equal(ratio - 1, timeline.Var("hedged") / timeline.Var("a"), 0.01);
    }

    private Timeline AnHour()
    {
        var timeline = new Timeline(Minutes);
        foreach (var end in Through(Noon, 60, Minute))
        {
            timeline.Close(end, a.Next(), b.Next());
        }

        return timeline;
    }
}
