using static System.DayOfWeek;

namespace StreamRisk.MarketData.Calendars.Exchanges;

/// <summary>The New York Stock Exchange.</summary>
internal static class NewYork
{
    private const int FirstYear = 1987;

    public static MarketCalendar Market { get; } = new("XNYS", Zones.Find("America/New_York")!, [MarketCalendar.Hours(9, 30, 16, 0)])
    {
        IsHoliday = date => date.Year >= FirstYear && IsHoliday(date),
        EarlyClose = date => date.Year >= 1993 && IsHalfDay(date) ? TimeSpan.FromHours(13) : null,
        ClosingAuction = TimeSpan.FromMinutes(2),
        KnownYears = (FirstYear, DateRules.LastYear),
    };

    private static bool IsHoliday(DateOnly date) =>
        date.Is(1, 1) || (date.Is(1, 2) && date.DayOfWeek == Monday)
        || (date.IsNth(3, Monday, 1) && date.Year >= 1998)
        || date.IsNth(3, Monday, 2)
        || date.SinceEaster() == -2
        || date.IsLastMonday(5)
        || (Observes(date, 6, 19) && date.Year >= 2022)
        || Observes(date, 7, 4)
        || date.IsNth(1, Monday, 9)
        || date.IsNth(4, Thursday, 11)
        || Observes(date, 12, 25)
        || date.IsOneOf(19940427, 20010911, 20010912, 20010913, 20010914, 20040611, 20070102, 20121029, 20121030, 20181205, 20250109);

    /// <summary>A holiday on a Saturday is kept on the Friday, and one on a Sunday on the Monday.</summary>
    private static bool Observes(DateOnly date, int month, int day) =>
        date.Is(month, day) || (date.DayOfWeek == Friday && date.Is(month, day - 1)) || (date.DayOfWeek == Monday && date.Is(month, day + 1));

    private static bool IsHalfDay(DateOnly date) =>
        (date.Is(7, 3) && date.Year >= 1995 && (date.DayOfWeek != Wednesday || date.Year >= 2013))
        || date.AddDays(-1).IsNth(4, Thursday, 11)
        || date.Is(12, 24)
        || date.IsOneOf(19960705, 19971226, 19991231, 20020705, 20031226);
}
