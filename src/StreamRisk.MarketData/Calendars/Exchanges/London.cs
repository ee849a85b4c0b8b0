using static System.DayOfWeek;

namespace StreamRisk.MarketData.Calendars.Exchanges;

/// <summary>The London Stock Exchange.</summary>
internal static class London
{
    private const int FirstYear = 2000;

    public static MarketCalendar Market { get; } = new("XLON", Zones.Find("Europe/London")!, [MarketCalendar.Hours(8, 0, 16, 30)])
    {
        IsHoliday = date => date.Year >= FirstYear && IsHoliday(date),
        EarlyClose = date => date.Month == 12 && (date.Day is 24 or 31 || (date.Day is 22 or 23 or 29 or 30 && date.DayOfWeek == Friday))
            ? new TimeSpan(12, 30, 0)
            : null,
        ClosingAuction = TimeSpan.FromMinutes(6),
        KnownYears = (FirstYear, DateRules.LastYear),
    };

    private static bool IsHoliday(DateOnly date) =>
        date.Is(1, 1) || (date is { Month: 1, Day: 2 or 3, DayOfWeek: Monday })
        || date.SinceEaster() is -2 or 1
        || (date.IsNth(1, Monday, 5) && date.Year != 2020)
        || (date.IsLastMonday(5) && date.Year is not (2002 or 2012 or 2022))
        || date.IsLastMonday(8)
        || date is { Month: 12, Day: 25 or 26 } or { Month: 12, Day: 27 or 28, DayOfWeek: Monday or Tuesday }
        || date.IsOneOf(20020603, 20020604, 20110429, 20120604, 20120605, 20200508, 20220602, 20220603, 20220919, 20230508);
}
