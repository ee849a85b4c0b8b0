namespace StreamRisk.MarketData.Calendars.Exchanges;

/// <summary>The terms in which holidays are laid down.</summary>
internal static class DateRules
{
    /// <summary>The last year for which holidays that follow rules are vouched for.</summary>
    public const int LastYear = 2035;

    public static bool Is(this DateOnly date, int month, int day) => date.Month == month && date.Day == day;

    public static bool IsNth(this DateOnly date, int nth, DayOfWeek weekday, int month) =>
        date.Month == month && date.DayOfWeek == weekday && (date.Day + 6) / 7 == nth;

    public static bool IsLastMonday(this DateOnly date, int month) =>
        date.Month == month && date.DayOfWeek == DayOfWeek.Monday && date.AddDays(7).Month != month;

    /// <summary>Dates written as 20120229.</summary>
    public static bool IsOneOf(this DateOnly date, params ReadOnlySpan<int> dates) =>
        dates.Contains(date.Year * 10_000 + date.Month * 100 + date.Day);

    /// <summary>The days since that year's Western Easter Sunday, by the anonymous Gregorian computus of 1876.</summary>
    public static int SinceEaster(this DateOnly date)
    {
        var (golden, century, year) = (date.Year % 19, date.Year / 100, date.Year % 100);
        var moon = (19 * golden + century - century / 4 - (century - (century + 8) / 25 + 1) / 3 + 15) % 30;
        var toSunday = (32 + 2 * (century % 4) + 2 * (year / 4) - moon - year % 4) % 7;
        return date.DayNumber - new DateOnly(date.Year, 3, 22).DayNumber - (moon + toSunday - 7 * ((golden + 11 * moon + 22 * toSunday) / 451));
    }
}
