using StreamRisk.MarketData.Calendars;
using StreamRisk.MarketData.Calendars.Exchanges;

namespace StreamRisk.Studies.Setup;

/// <summary>Tells an exchange by its holidays.</summary>
internal static class CalendarMatch
{
    private const int FewestHolidays = 4;

    /// <summary>Exchanges share many holidays, so few days may disagree: one for this many holidays.</summary>
    private const int HolidaysToAMisfit = 8;

    /// <summary>The one calendar that trades on these dates and on no others between them. Null if there is none.</summary>
    public static MarketCalendar? Of(SortedSet<DateOnly> dates) =>
        MarketCalendars.Names.Select(name => MarketCalendars.Find(name)!).Where(calendar => Fits(calendar, dates)).ToList() is [var only] ? only : null;

    private static bool Fits(MarketCalendar calendar, SortedSet<DateOnly> dates)
    {
        if (calendar.KnownYears is not var (first, last))
        {
            return false;
        }

        var days = Enumerable.Range(0, dates.Max.DayNumber - dates.Min.DayNumber + 1).Select(dates.Min.AddDays).Where(day => day.Year >= first && day.Year <= last).ToList();
        var holidays = days.Count(day => calendar.Days.Contains(day.DayOfWeek) && calendar.IsHoliday(day));
        var misfits = days.Count(day => dates.Contains(day) != (calendar.SessionsOn(day).Count > 0));
        return holidays >= FewestHolidays && misfits * HolidaysToAMisfit <= holidays;
    }
}
