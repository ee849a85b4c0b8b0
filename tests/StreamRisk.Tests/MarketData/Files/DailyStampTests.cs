using System.Globalization;
using StreamRisk.Engine.Calendars;
using StreamRisk.MarketData.Calendars;
using StreamRisk.MarketData.Calendars.Exchanges;
using StreamRisk.MarketData.Files;
using StreamRisk.MarketData.Files.Requests;

namespace StreamRisk.Tests.MarketData.Files;

public class DailyStampTests : Tables
{
    /// <summary>Weekdays, over which the clocks of America, Europe and Australia all change.</summary>
    private static readonly List<DateTime> Days =
        [.. Enumerable.Range(0, 50).Select(day => new DateTime(2023, 2, 27).AddDays(day)).Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday))];

    public static TheoryData<string, string> Midnights => new(
        from zone in new[] { "America/New_York", "America/Los_Angeles", "America/Sao_Paulo", "Europe/London", "Europe/Madrid", "Asia/Kolkata", "Asia/Tokyo", "Australia/Sydney" }
        from format in new[] { "yyyy-MM-ddTHH:mm:ssZ", "yyyy-MM-dd HH:mm:ss", "epoch" }
        select (zone, format));

    [Theory]
    [MemberData(nameof(Midnights))]
    public void A_local_midnight_that_was_converted_to_UTC_is_its_date(string zone, string format)
    {
        var file = Open("Date,A\n" + Rows(Days, day => Utc(zone, day, format) + ",1"));
        Assert.Equal(Days, TimesOf(file, "A"));
        Assert.Contains("daily stamps read as dates", file.Description);
    }

    [Theory]
    [InlineData("XNYS", "America/New_York", 0, 21)]
    [InlineData("XNYS", "America/New_York", 16.25, 21)]
    [InlineData("XNYS", "America/New_York", 20, 21)]
    [InlineData("XLON", "Europe/London", 16.6, 16.5)]
    [InlineData("XETR", "Europe/Berlin", 0, 16.5)]
    [InlineData("XTKS", "Asia/Tokyo", 0, 6)]
    public void Under_a_calendar_a_midnight_or_a_time_after_the_bell_is_that_days_close(string calendar, string zone, double hour, double firstClose)
    {
        var file = Open("Date,A\n" + Rows(Days, day => Utc(zone, day.AddHours(hour)) + ",1"), request => Under(calendar, request));
        Assert.Equal(Days, TimesOf(file, "A").Select(time => time.Date));
        Assert.Equal(Days[0].AddHours(firstClose), file.First);
    }

    [Theory]
    [InlineData("XNYS", "America/New_York", "23:59:59", 3)]
    [InlineData("XNYS", "America/New_York", "23:59:59", 36)]
    [InlineData("XNYS", "America/New_York", "23:59:00", 36)]
    [InlineData("XNYS", "America/New_York", "21:07:00", 36)]
    [InlineData("XLON", "Europe/London", "23:59:59", 25)]
    [InlineData("XTKS", "Asia/Tokyo", "23:59:59", 15)]
    public void A_late_evening_that_was_converted_to_UTC_is_the_close_of_its_local_date(string calendar, string zone, string clock, int count)
    {
        List<DateTime> days = [.. Days.Take(count)];
        var evening = TimeSpan.Parse(clock, CultureInfo.InvariantCulture);
        var file = Open("Date,A\n" + Rows(days, day => Utc(zone, day + evening) + ",1"), request => Under(calendar, request));
        Assert.Equal(days, TimesOf(file, "A").Select(time => time.Date));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(17.5, 16)]
    [InlineData(9, 9.5)]
    public void Markets_with_rows_of_their_own_share_each_date(double madrid, double newYork)
    {
        var file = Open("Date,A,B\n" + Rows(Days, day => $"{Utc("Europe/Madrid", day.AddHours(madrid))},1,\n{Utc("America/New_York", day.AddHours(newYork))},,2"));
        Assert.Equal(Days, TimesOf(file, "A"));
        Assert.Equal(Days, TimesOf(file, "B"));
        Assert.Equal(0, file.Missing);
    }

    [Fact]
    public void A_symbols_own_calendar_counts_too()
    {
        var london = MarketCalendars.Find("XLON")!.Schedule(BarLength.Day);
        var file = Open(
            "Date,A\n" + Rows(Days, day => Utc("Europe/London", day.AddHours(17)) + ",1"),
            request => Under("24x7", request) with { Calendars = new Dictionary<string, IBarSchedule> { ["A"] = london } });
        Assert.Equal(Days, TimesOf(file, "A"));
    }

    [Fact]
    public void Where_every_day_trades_the_user_is_asked_for_the_zone_and_that_settles_it()
    {
        List<DateTime> days = [.. Enumerable.Range(0, 21).Select(day => Days[0].AddDays(day))];
        var text = "Date,A,B\n" + Rows(days, day => $"{Utc("Asia/Shanghai", day)},1,\n{Utc("UTC", day)},,2");
        Assert.Contains("the stamps of A are taken for closes. If they are midnights that begin the next date, add --time-zone", Assert.Single(Open(text).Warnings));

        var settled = Open(text, request => request with { Zone = Zones.Find("Asia/Shanghai") });
        Assert.Equal(days, TimesOf(settled, "A"));
        Assert.Equal(days, TimesOf(settled, "B"));
        Assert.Empty(settled.Warnings);
    }

    [Fact]
    public void Closes_that_fit_as_they_are_stay_instants() => Assert.False(Open("Date,A\n" + Rows(Days, day => Utc("America/New_York", day.AddHours(16)) + ",1")).DatesOnly);

    [Fact]
    public void Closes_of_East_and_West_that_share_a_bar_stay_instants() => Assert.False(Open(
        "Date,A,B\n" + Rows(Days, day => $"{Utc("Australia/Sydney", day.AddHours(16))},1,\n{Utc("America/New_York", day.AddHours(16))},,2"),
        request => Under("24x7", request)).DatesOnly);

    [Fact]
    public void A_close_beside_a_bare_date_is_of_that_date()
    {
        var file = Open("Date,A,B\n" + Rows(Days, day => $"{Utc("UTC", day, "yyyy-MM-dd")},1,\n{Utc("America/New_York", day.AddHours(16))},,2"), request => Under("24x7", request));
        Assert.Equal(Days, TimesOf(file, "B"));
    }

    [Fact]
    public void Two_prices_a_day_are_no_daily_bars() => Assert.False(
        Open("Date,A\n" + Rows(Days, day => $"{Utc("UTC", day.AddHours(4))},1\n{Utc("UTC", day.AddHours(5))},2"), request => Under("XNYS", request)).DatesOnly);

    private static FileRequest Under(string calendar, FileRequest request) =>
        request with { Zone = MarketCalendars.Find(calendar)!.Zone, Schedule = MarketCalendars.Find(calendar)!.Schedule(BarLength.Day) };

    private static string Rows(IEnumerable<DateTime> days, Func<DateTime, string> row) => string.Join('\n', days.Select(row));

    private static string Utc(string zone, DateTime local, string format = "yyyy-MM-ddTHH:mm:ssZ")
    {
        var utc = Zones.Find(zone)!.ToUtc(local);
        return format == "epoch" ? $"{new DateTimeOffset(utc).ToUnixTimeMilliseconds()}" : utc.ToString(format, CultureInfo.InvariantCulture);
    }

    private static IEnumerable<DateTime> TimesOf(PriceFile file, string symbol) => file.TicksOf([symbol]).Select(tick => tick.Time);
}
