using StreamRisk.Configuration.Yaml;
using StreamRisk.Engine.Calendars;
using StreamRisk.MarketData.Calendars;
using StreamRisk.MarketData.Calendars.Exchanges;
using StreamRisk.MarketData.Cells;

namespace StreamRisk.Configuration;

/// <summary>A built-in calendar by name, the user's own, or a built-in one with changes.</summary>
internal static class CalendarSection
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    public static MarketCalendar Read(Setting setting)
    {
        if (!setting.IsMapping)
        {
            return BuiltIn(setting);
        }

        var calendar = setting.Section("base", "zone", "timeZone", "sessions", "days", "holidays", "halfDays", "closingAuction");
        var zone = calendar["zone"] ?? calendar["timeZone"];
        var basis = calendar["base"] is { } name
            ? BuiltIn(name)
            : new("the calendar", (zone ?? calendar.Required("zone", "Europe/Paris")).Zone(), []);
        var sessions = calendar["sessions"] is not null || basis.Sessions.Count == 0
            ? Sessions(calendar.Required("sessions", "[09:00-17:30]"))
            : basis.Sessions;
        var holidays = calendar["holidays"]?.Items().Select(holiday => holiday.Date()).ToHashSet() ?? [];
        var halfDays = new Dictionary<DateOnly, TimeSpan>();
        foreach (var day in calendar["halfDays"]?.Entries() ?? [])
        {
            halfDays[day.Date(day.Name)] = Clock(day.Word()) ?? throw day.Error($"{day.Shown} is not a closing time. Write one as 13:00.");
        }

        var lastListed = holidays.Select(holiday => holiday.Year).DefaultIfEmpty().Max();
        return basis with
        {
            Zone = zone?.Zone() ?? basis.Zone,
            Sessions = sessions,
            ClosingAuction = calendar["closingAuction"] is { } auction ? Auction(auction, sessions) : InheritedAuction(basis, sessions),
            Days = calendar["days"] is { } days ? Days(days) : basis == MarketCalendars.Continuous ? Enum.GetValues<DayOfWeek>().ToHashSet() : basis.Days,
            IsHoliday = date => holidays.Contains(date) || basis.IsHoliday(date),
            EarlyClose = date => halfDays.TryGetValue(date, out var close) ? close : basis.EarlyClose(date),
            KnownYears = basis.KnownYears is var (first, last) ? (first, lastListed == last + 1 ? lastListed : last) : null,
        };
    }

    private static MarketCalendar BuiltIn(Setting setting) =>
        MarketCalendars.Find(setting.Word())
            ?? throw setting.Error($"{setting.Shown} is not a built-in calendar. {Spelling.Suggest(setting.Word(), MarketCalendars.Names)}");

    private static TimeSpan Auction(Setting setting, IReadOnlyList<Session> sessions)
    {
        var span = setting.Duration(TimeSpan.Zero, TimeSpan.FromHours(1), "0 to 1h");
        return LeavesRoom(sessions, span) ? span : throw setting.Error("a closing auction must end before the next day's first session opens.");
    }

    private static TimeSpan InheritedAuction(MarketCalendar basis, IReadOnlyList<Session> sessions) =>
        basis.Sessions is [.., var last] && last.Close == sessions[^1].Close && LeavesRoom(sessions, basis.ClosingAuction) ? basis.ClosingAuction : TimeSpan.Zero;

    private static bool LeavesRoom(IReadOnlyList<Session> sessions, TimeSpan auction) => auction == TimeSpan.Zero || sessions[^1].Close + auction < sessions[0].Open + Day;

    private static TimeSpan? Clock(string text) => TimeText.TryReadClock(text.Trim(), out var clock, out var offset) && offset is null ? clock : null;

    private static List<Session> Sessions(Setting setting)
    {
        var sessions = setting.Items().ConvertAll(Session);

        // The trading date is that of the last close, so whatever lies before a midnight belongs to the evening before.
        var (end, shift) = (Day, TimeSpan.Zero);
        for (var at = sessions.Count - 1; at >= 0; at--)
        {
            shift -= sessions[at].Close + shift > end ? Day : TimeSpan.Zero;
            var close = sessions[at].Close + shift;
            shift -= sessions[at].Open >= sessions[at].Close ? Day : TimeSpan.Zero;
            sessions[at] = new(end = sessions[at].Open + shift, close);
        }

        return sessions.Count > 0 && sessions[^1].Close - sessions[0].Open <= Day && sessions.TrueForAll(session => session.Open < session.Close)
            ? sessions
            : throw setting.Error("sessions must come in order, without overlap, and within 24 hours.");
    }

    private static Session Session(Setting setting)
    {
        var hours = setting.IsMapping ? setting.Section("open", "close") : null;
        var parts = hours is null
            ? setting.Word().Split('-', '–')
            : [hours.Required("open", "09:00").Word(), hours.Required("close", "17:30").Word()];
        return Array.ConvertAll(parts, Clock) is [{ } open, { } close]
            ? new(open, close == TimeSpan.Zero ? Day : close)
            : throw setting.Error($"{setting.Shown} is not a session. Write one as 09:00-17:30.");
    }

    private static HashSet<DayOfWeek> Days(Setting setting)
    {
        var days = new HashSet<DayOfWeek>();
        foreach (var item in setting.Items())
        {
            var ends = Array.ConvertAll(item.Word().Split('-', 2, StringSplitOptions.TrimEntries), name =>
                Array.FindIndex(Enum.GetNames<DayOfWeek>(), day => name.Length >= 2 && day.StartsWith(name, StringComparison.OrdinalIgnoreCase)));
            days.UnionWith(ends.Contains(-1)
                ? throw item.Error($"{item.Shown} is not a day. Write days as [mon, tue] or sun-thu.")
                : Enumerable.Range(ends[0], (ends[^1] - ends[0] + 7) % 7 + 1).Select(day => (DayOfWeek)(day % 7)));
        }

        return days.Count > 0 ? days : throw setting.Error("the market must trade on at least one day.");
    }
}
