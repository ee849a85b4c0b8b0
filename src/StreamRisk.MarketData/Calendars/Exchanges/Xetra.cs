namespace StreamRisk.MarketData.Calendars.Exchanges;

/// <summary>Deutsche Börse's Xetra.</summary>
internal static class Xetra
{
    private const int FirstYear = 2004;

    public static MarketCalendar Market { get; } = new("XETR", Zones.Find("Europe/Berlin")!, [MarketCalendar.Hours(9, 0, 17, 30)])
    {
        IsHoliday = date => date.Year >= FirstYear && IsHoliday(date),
        EarlyClose = date =>
            date is { Year: >= 2010, Month: 12 } and ({ Day: 30 } or { Day: 28 or 29, DayOfWeek: DayOfWeek.Friday }) ? TimeSpan.FromHours(14) : null,
        ClosingAuction = TimeSpan.FromMinutes(6),
        KnownYears = (FirstYear, DateRules.LastYear),
    };

    private static bool IsHoliday(DateOnly date) =>
        date is { Month: 1 or 5, Day: 1 } or { Month: 12, Day: 24 or 25 or 26 or 31 }
        || date.SinceEaster() is -2 or 1
        || (date.SinceEaster() == 50 && date.Year is 2007 or >= 2015 and <= 2021)
        || (date.Is(10, 3) && date.Year is >= 2014 and <= 2021)
        || date.IsOneOf(20171031);
}
