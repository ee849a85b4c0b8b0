using static System.DayOfWeek;

namespace StreamRisk.MarketData.Calendars.Exchanges;

/// <summary>The Tokyo Stock Exchange.</summary>
internal static class Tokyo
{
    private const int FirstYear = 2007;
    private static readonly DateOnly LongerHoursSince = new(2024, 11, 5);

    public static MarketCalendar Market { get; } = new("XTKS", Zones.Find("Asia/Tokyo")!, [MarketCalendar.Hours(9, 0, 11, 30), MarketCalendar.Hours(12, 30, 15, 30)])
    {
        IsHoliday = date => date.Year >= FirstYear && IsClosed(date),
        EarlyClose = date => date < LongerHoursSince ? TimeSpan.FromHours(15) : null,
        ClosingAuction = TimeSpan.FromMinutes(1),
        KnownYears = (FirstYear, DateRules.LastYear),
    };

    /// <summary>A day between two national holidays is one too.</summary>
    private static bool IsClosed(DateOnly date) =>
        date is { Month: 1, Day: <= 3 } or { Month: 12, Day: 31 }
        || IsNational(date) || StandsInForSunday(date) || (IsNational(date.AddDays(-1)) && IsNational(date.AddDays(1)))
        || date.IsOneOf(20201001);

    private static bool StandsInForSunday(DateOnly date) =>
        date.AddDays(-1) is var before && IsNational(before) && (before.DayOfWeek == Sunday || StandsInForSunday(before));

    private static bool IsNational(DateOnly date) =>
        date.IsNth(2, Monday, 1)
        || date is { Month: 2, Day: 11 } or { Month: 4, Day: 29 } or { Month: 5, Day: >= 3 and <= 5 } or { Month: 11, Day: 3 or 23 }
        || date is { Month: 2, Day: 23, Year: >= 2020 } or { Month: 12, Day: 23, Year: <= 2018 }
        || date.Is(3, Equinox(date.Year, 20.8431)) || date.Is(9, Equinox(date.Year, 23.2488))
        || date.IsNth(3, Monday, 9)
        || (date.Year is not (2020 or 2021) && (date.IsNth(3, Monday, 7) || date.IsNth(2, Monday, 10) || (date.Is(8, 11) && date.Year >= 2016)))
        || date.IsOneOf(20190501, 20191022, 20200723, 20200724, 20200810, 20210722, 20210723, 20210808);

    /// <summary>The day of the month, from the equinox of 1980 and the length of the tropical year. It holds until 2099.</summary>
    private static int Equinox(int year, double dayIn1980) => (int)(dayIn1980 + 0.242194 * (year - 1980)) - (year - 1980) / 4;
}
