using System.Globalization;
using CsCheck;
using StreamRisk.Engine.Calendars;
using StreamRisk.MarketData.Calendars;
using StreamRisk.MarketData.Calendars.Exchanges;
using StreamRisk.MarketData.Files;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.Models.Seasonality;
using StreamRisk.Tests.Configuration;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.MarketData.Calendars.Exchanges;

public class MarketCalendarsTests
{
    [Theory]
    [InlineData("dow30-log-returns.csv.gz", true)]
    [InlineData("sp500-daily-ohlc.csv", false)]
    [InlineData("etf12-log-returns.csv", true)]
    public void New_York_trades_on_just_the_days_that_real_prices_show(string name, bool returns)
    {
        var schedule = Schedule("XNYS", 1440);
        var closes = PriceFile.Open(new(Repository.Shared($"data/{name}")) { Returns = returns ? ReturnKind.Log : null, Schedule = schedule })
            .ReadTable().Times;
        Assert.Equal(closes, Bars(schedule, closes[0].AddTicks(-1)).Select(bar => bar.End).TakeWhile(end => end <= closes[^1]));
    }

    [Fact]
    public void New_York_has_just_the_hourly_bars_that_real_prices_show()
    {
        var file = PriceFile.Open(new(Repository.Shared("data/us-hourly-unadjusted.csv.gz")) { Zone = MarketCalendars.Find("XNYS")!.Zone });
        var (real, ends) = (file.Ticks().Select(tick => tick.Time).Distinct().ToList(), Bars(Schedule("XNYS", 60), file.First.AddTicks(-1))
            .Select(bar => bar.End).TakeWhile(end => end <= file.Last));
        Assert.Empty(real.Except(ends));
        Assert.Empty(ends.Except(real));
    }

    [Theory]
    [InlineData("XNYS", 2025, "0101 0109 0120 0217 0418 0526 0619 0704 0901 1127 1225")]
    [InlineData("XNYS", 2021, "0101 0118 0215 0402 0531 0705 0906 1125 1224")]
    [InlineData("XLON", 2022, "0103 0415 0418 0502 0602 0603 0829 0919 1226 1227")]
    [InlineData("XETR", 2019, "0101 0419 0422 0501 0610 1003 1224 1225 1226 1231")]
    [InlineData("XTKS", 2026, "0101 0102 0112 0211 0223 0320 0429 0504 0505 0506 0720 0811 0921 0922 0923 1012 1103 1123 1231")]
    [InlineData("XSHG", 2024, "0101 0209 0212 0213 0214 0215 0216 0404 0405 0501 0502 0503 0610 0916 0917 1001 1002 1003 1004 1007")]
    public void A_year_has_its_published_holidays(string market, int year, string holidays) => Assert.Equal(holidays, string.Join(' ',
        Enumerable.Range(0, 366).Select(new DateOnly(year, 1, 1).AddDays)
            .Where(date => date.Year == year && date.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday)
                && MarketCalendars.Find(market)!.SessionsOn(date).Count == 0)
            .Select(date => date.ToString("MMdd", CultureInfo.InvariantCulture))));

    [Theory]
    [InlineData("XNYS", "2024-03-08", "2024-03-08 21:00")]
    [InlineData("XNYS", "2024-03-11", "2024-03-11 20:00")]
    [InlineData("XNYS", "2024-11-29", "2024-11-29 18:00")]
    [InlineData("XLON", "2024-12-24", "2024-12-24 12:30")]
    [InlineData("XETR", "2024-07-01", "2024-07-01 15:30")]
    [InlineData("XTKS", "2024-11-01", "2024-11-01 06:00")]
    [InlineData("XTKS", "2024-11-05", "2024-11-05 06:30")]
    [InlineData("fx", "2024-03-11", "2024-03-11 21:00")]
    public void A_daily_bar_ends_at_the_close(string market, string date, string close) =>
        Assert.Equal(Utc(close), Schedule(market, 1440).After(Utc(date)).End);

    [Theory]
    [InlineData("XNYS", "2024-03-05 14:29:59.999", null)]
    [InlineData("XNYS", "2024-03-05 14:30", "2024-03-05 14:31")]
    [InlineData("XNYS", "2024-03-05 21:00", "2024-03-05 21:00")]
    [InlineData("XNYS", "2024-03-05 21:00:00.001", null)]
    [InlineData("XSHG", "2024-03-05 04:00", null)]
    [InlineData("XSHG", "2024-03-05 05:00", "2024-03-05 05:01")]
    [InlineData("fx", "2024-03-02 12:00", null)]
    [InlineData("fx", "2024-03-03 22:00", "2024-03-03 22:01")]
    [InlineData("fx", "2024-03-04 22:00", "2024-03-04 22:00")]
    public void A_tick_has_a_bar_only_in_the_session(string market, string time, string? end) =>
        Assert.Equal(end is null ? null : Utc(end), Schedule(market, 1).TryLocate(Utc(time), out var bar) ? bar.End : (DateTime?)null);

    [Fact]
    public void The_first_bar_after_each_closure_is_marked() => Assert.Equal(
        [new(0, 5, Gap.Weekend), new(1, 5, Gap.None), new(2, 5, Gap.None), new(3, 5, Gap.Break), new(4, 5, Gap.None),
            new BarSlot(0, 5, Gap.Overnight)],
        Bars(Schedule("XSHG", 60), Utc("2024-03-02")).Take(6).Select(bar => bar.Slot));

    [Fact]
    public void Currencies_have_no_gap_but_the_weekend() =>
        Assert.Equal([Gap.Weekend, .. Enumerable.Repeat(Gap.None, 119), Gap.Weekend], Bars(Schedule("fx", 60), Utc("2024-03-02")).Take(121)
            .Select(bar => bar.Slot.Gap));

    [Fact]
    public void An_ex_date_begins_after_the_last_price_of_the_day_before() =>
        Assert.Equal(Utc("2024-03-04 22:00"), Schedule("fx", 60).EveOf(new(2024, 3, 5)));

    [Theory]
    [InlineData(2026, false)]
    [InlineData(2027, true)]
    [InlineData(2004, true)]
    public void There_is_a_warning_beyond_the_known_holidays(int year, bool warned) =>
        Assert.Equal(warned, Schedule("XSHG", 1).WarningFor(new(year, 6, 1), new(year, 6, 1)) is not null);

    [Fact]
    public void A_users_session_may_open_on_the_evening_before()
    {
        var schedule = Configs.Universe(
            "calendar: { zone: America/Chicago, sessions: 17:00-16:00, holidays: 2024-03-05, halfDays: { 2024-03-06: 12:15 } }").Schedule;
        Assert.Equal(Utc("2024-03-03 23:00"), schedule.After(Utc("2024-03-02")).Start);
        Assert.Equal(Utc("2024-03-05 23:00"), schedule.After(Utc("2024-03-04 22:00")).Start);
        Assert.Equal(Utc("2024-03-06 18:15"), schedule.CloseOf(new(2024, 3, 6)));
    }

    [Fact]
    public void A_users_week_may_run_from_Sunday_to_Thursday() => Assert.Equal(
        Utc("2024-03-03 07:00"), Configs.Universe(
            "calendar: { zone: Asia/Riyadh, sessions: [{ open: 10:00, close: 15:00 }], days: sun-thu }").Schedule.After(Utc("2024-03-01")).Start);

    [Fact]
    public void Bars_follow_one_another_and_each_holds_its_own_end()
    {
        var roundTheClock = new MarketCalendar(
            "own", Zones.Find("Europe/Berlin")!, [MarketCalendar.Hours(0, 0, 24, 0)])
        { Days = Enum.GetValues<DayOfWeek>().ToHashSet() };
        MarketCalendar[] markets = [.. MarketCalendars.Names.Select(name => MarketCalendars.Find(name)!), roundTheClock];
        int[] lengths = [1, 7, 60, 240, 1440];
        Gen.Select(Gen.Int[0, markets.Length - 1].Select(at => markets[at]), Gen.Int[0, 4].Select(at => lengths[at]), Gen.Int[0, 60 * 24 * 800])
            .ForAll(
            (market, minutes, start) =>
            {
                var (schedule, time) = (market.Schedule(BarLength.Of(TimeSpan.FromMinutes(minutes))), Utc("2023-01-01").AddMinutes(start));
                foreach (var bar in Bars(schedule, time).Take(40))
                {
                    Assert.True(bar.End > time && bar.Start < bar.End && bar.Slot.Index >= 0 && bar.Slot.Index < Math.Max(bar.Slot.Count, 1));
                    Assert.True(schedule.TryLocate(bar.End, out var atEnd) & schedule.TryLocate(bar.Start.AddTicks(1), out var atStart));
                    Assert.Equal((bar, bar), (atStart, atEnd));
                    time = bar.End;
                }
            },
            cases: 400);
    }

    private static DateTime Utc(string time) =>
        DateTime.Parse(time, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal);

    private static IBarSchedule Schedule(string market, int minutes) => MarketCalendars.Find(market)!.Schedule(BarLength.Of(TimeSpan.FromMinutes(minutes)));

    private static IEnumerable<Bar> Bars(IBarSchedule schedule, DateTime after)
    {
        for (var bar = schedule.After(after); ; bar = schedule.After(bar.End))
        {
            yield return bar;
        }
    }
}
