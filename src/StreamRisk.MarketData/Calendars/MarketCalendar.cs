using NodaTime;
using StreamRisk.Engine.Calendars;

namespace StreamRisk.MarketData.Calendars;

/// <summary>A market's zone, hours and holidays. Without sessions it never closes.</summary>
internal sealed record MarketCalendar(string Name, DateTimeZone Zone, IReadOnlyList<Session> Sessions)
{
    public IReadOnlySet<DayOfWeek> Days { get; init; } = Enum.GetValues<DayOfWeek>().Except([DayOfWeek.Saturday, DayOfWeek.Sunday]).ToHashSet();

    public Func<DateOnly, bool> IsHoliday { get; init; } = _ => false;

    /// <summary>The local time at which a shortened day ends. Null on a full day.</summary>
    public Func<DateOnly, TimeSpan?> EarlyClose { get; init; } = _ => null;

    /// <summary>The first and last year whose holidays are known.</summary>
    public (int First, int Last)? KnownYears { get; init; }

    /// <summary>How long after the day's close its auction may print.</summary>
    public TimeSpan ClosingAuction { get; init; }

    public static Session Hours(int openHour, int openMinute, int closeHour, int closeMinute) =>
        new(new(openHour, openMinute, 0), new(closeHour, closeMinute, 0));

    public IBarSchedule Schedule(BarLength length) => Sessions.Count == 0
        ? new ContinuousSchedule(length)
        : new SessionSchedule(new(Name, Sessions, SessionsOn, local => Zone.ToUtc(local)) { KnownYears = KnownYears, ClosingAuction = ClosingAuction }, length);

    public IReadOnlyList<Session> SessionsOn(DateOnly date) =>
        !Days.Contains(date.DayOfWeek) || IsHoliday(date) ? []
        : EarlyClose(date) is { } close
            ? [.. Sessions.Where(session => session.Open < close).Select(session => session.Close > close ? session with { Close = close } : session)]
        : Sessions;
}
