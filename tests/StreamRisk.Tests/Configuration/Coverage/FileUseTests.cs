using System.Globalization;
using StreamRisk.Configuration;
using StreamRisk.Configuration.Coverage;
using StreamRisk.MarketData;
using StreamRisk.Studies.Backtesting.Plans;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Configuration.Coverage;

public sealed class FileUseTests : IDisposable
{
    private static readonly DateTime Monday = new(2024, 7, 1);

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Each_symbol_has_its_bars_and_its_dropped_prices_with_their_reasons()
    {
        // 4 July is a holiday, and the 6th a Saturday.
        var use = Try("1d", "date,A,B\n2024-07-02,1,1\n2024-07-03,1.1,\n2024-07-04,1.1,\n2024-07-05,1.2,1\n2024-07-06,1.2,\n2024-07-08,1.3,", now: new(2024, 7, 8, 15, 0, 0));
        Assert.Equal(
            ["A: 3 bars used, from 6 prices; 3 dropped: 2 outside the sessions of XNYS, 1 in a bar that has not ended.", "B: 2 bars used, from 2 prices; none dropped."],
            use.Symbols.Select(symbol => symbol.Describe()));
    }

    [Theory]
    [InlineData("1d", 7 * 24 * 60, "as weekly ones are")]
    [InlineData("1d", 28 * 24 * 60, "as monthly ones are")]
    [InlineData("1m", 2, "set a longer bar")]
    [InlineData("1m", 5, "set a longer bar")]
    [InlineData("30m", 60, "set a longer bar")]
    public void A_file_that_is_coarser_than_the_bar_is_refused_as_a_history_and_in_a_backtest(string bar, int minutes, string cause)
    {
        var prices = Prices(Enumerable.Range(0, 150).Select(step => Monday.AddHours(bar == "1d" ? 0 : 10).AddMinutes(step * minutes)));
        Assert.Contains(cause, Refusal(bar, prices));
        var request = new BacktestRequest(new(folder["h.csv"])) { Config = folder["c.yaml"], Train = 5 };
        Assert.Contains(cause, Assert.Throws<InputException>(() => new Planner(request, TextWriter.Null).Plan()).Message);
    }

    [Theory]
    [InlineData("XTKS")]
    [InlineData("XNYS")]
    public void Daily_closes_suit_a_symbol_whose_calendar_is_not_the_universes(string calendar)
    {
        folder.Write("h.csv", "date,A\n" + string.Concat(Weekdays(5).Select(day => string.Create(CultureInfo.InvariantCulture, $"{day:yyyy-MM-dd},{day.Day + 100}\n"))));
        var config = folder.Write("c.yaml", $"symbols: [A]\nbar: 1d\nbooks: {{}}\nhistory: h.csv\ninstruments: {{ A: {{ calendar: {calendar} }} }}");
        Assert.Null(ConfigurationFile.Load(config).Universes[0].TryHistory(TextWriter.Null, DateTime.MaxValue)!.Symbols[0].CoarseStep);
    }

    [Fact]
    public void A_thinly_traded_symbol_is_not_coarse()
    {
        int[] minutes = [0, 3, 4, 9, 11, 18, 22, 28, 31, 39, 41, 55];
        Assert.Equal(12, Try("1m", Prices(minutes.Select(minute => Monday.AddHours(10).AddMinutes(minute)))).Symbols[0].Bars);
    }

    [Fact]
    public void One_weekly_symbol_among_daily_ones_is_a_warning()
    {
        var rows = Weekdays(30).Select((day, row) => FormattableString.Invariant($"{day:yyyy-MM-dd},{10 + row % 2},{(day.DayOfWeek == DayOfWeek.Friday ? $"{row}" : "")}"));
        Assert.Contains("the prices of B are coarser", Assert.Single(Try("1d", string.Join('\n', rows.Prepend("date,A,B"))).Doubts));
    }

    [Fact]
    public void Times_on_another_clock_are_refused_and_the_zone_settles_it()
    {
        var inUtc = Prices(from day in Weekdays(3) from bar in Enumerable.Range(1, 13) select day.AddHours(13.5 + bar / 2.0));
        Assert.Matches("24 of its 39 prices lie outside the sessions of XNYS.*history.time-zone: NAME", Refusal("30m", inUtc));
        Assert.Equal(39, Try("30m", inUtc, ", time-zone: UTC").Symbols[0].Bars);
    }

    [Fact]
    public void Local_times_that_are_marked_as_UTC_get_advice_that_works()
    {
        var local = Prices(from day in Weekdays(3) from bar in Enumerable.Range(1, 13) select day.AddHours(9.5 + bar / 2.0));
        var refusal = Refusal("30m", local.Replace(",100", "Z,100"));
        Assert.Contains("write them without a Z or an offset", refusal);
        Assert.DoesNotContain("time-zone", refusal);
        Assert.Equal(39, Try("30m", local).Symbols[0].Bars);
    }

    [Theory]
    [InlineData(8.5, "last 60 minutes", "America/Chicago")]
    [InlineData(10.5, "first 60 minutes", "America/Halifax")]
    public void Times_that_are_an_hour_off_are_a_warning_and_the_zone_settles_it(double open, string empty, string zone)
    {
        var prices = Prices(from day in Weekdays(3) from bar in Enumerable.Range(1, 78) select day.AddHours(open).AddMinutes(5 * bar));
        Assert.Contains(empty, Assert.Single(Try("5m", prices).Doubts));
        Assert.Empty(Try("5m", prices, $", time-zone: {zone}").Doubts);
    }

    [Theory]
    [InlineData(12, 1200)]
    [InlineData(1200, 12)]
    public void A_change_of_units_is_a_warning_unless_a_split_explains_it(int before, int after)
    {
        var rows = Weekdays(20).Select((day, row) => FormattableString.Invariant($"{day:yyyy-MM-dd},{(row < 10 ? before : after)}"));
        var prices = string.Join('\n', rows.Prepend("date,A"));
        Assert.Contains($"A from {before} to {after} on 2024-07-22", Assert.Single(Try("1d", prices).Doubts));
        Assert.Empty(Try("1d", prices, more: $"actions: [{{ symbol: A, date: 2024-07-22, split: '{before}:{after}' }}]").Doubts);
    }

    [Fact]
    public void Extended_hours_are_dropped_and_no_fault() =>
        Assert.Equal(39, Try("30m", Prices(from day in Weekdays(3) from bar in Enumerable.Range(1, 32) select day.AddHours(4 + bar / 2.0))).Symbols[0].Bars);

    [Fact]
    public void A_history_that_gives_no_bar_is_refused() =>
        Assert.Contains("all the prices of A lie outside the sessions of XNYS", Refusal("1m", Prices(Enumerable.Range(0, 9).Select(minute => Monday.AddHours(2).AddMinutes(minute)))));

    [Fact]
    public void Dates_that_are_a_day_early_are_refused() => Assert.Contains("none is of a Friday", Refusal("1d", Prices(Weekdays(40).Select(day => day.AddDays(-1)))));

    /// <summary>From 8 July, after which New York has no holiday for eight weeks.</summary>
    private static IEnumerable<DateTime> Weekdays(int count) =>
        Enumerable.Range(7, 2 * count).Select(day => Monday.AddDays(day)).Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday)).Take(count);

    private static string Prices(IEnumerable<DateTime> times) =>
        "time,A\n" + string.Concat(times.Select((time, row) => string.Create(CultureInfo.InvariantCulture, $"{time:yyyy-MM-dd HH:mm},{1000 + row % 2}\n")));

    private FileUse Try(string bar, string history, string keys = "", DateTime? now = null, string more = "")
    {
        folder.Write("h.csv", history);
        var config = folder.Write("c.yaml", $"symbols: [A, B]\nbar: {bar}\ncalendar: XNYS\nbooks: {{ b: {{ positions: {{ A: 1 }} }} }}\nhistory: {{ path: h.csv{keys} }}\n{more}");
        return ConfigurationFile.Load(config).Universes[0].TryHistory(TextWriter.Null, now ?? DateTime.MaxValue)!;
    }

    private string Refusal(string bar, string history) => Assert.Throws<InputException>(() => Try(bar, history)).Message;
}
