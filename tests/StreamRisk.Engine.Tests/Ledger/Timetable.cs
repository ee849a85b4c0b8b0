using StreamRisk.Engine.Calendars;

namespace StreamRisk.Engine.Tests.Ledger;

/// <summary>The bars and trading days of a made-up market, worked out without the engine's calendars.</summary>
/// <param name="Sessions">On weekdays, in hours of a clock that is five behind UTC. Null: it never closes.</param>
/// <param name="Bar">A day, or a part of an hour.</param>
internal sealed record Timetable((double Open, double Close)[]? Sessions, TimeSpan Bar)
{
    private const int HoursBehind = 5;

    public bool IsDaily => Bar.Days == 1;

    /// <summary>The same for the engine.</summary>
    public IBarSchedule ToSchedule()
    {
        if (Sessions is null)
        {
            return new ContinuousSchedule(BarLength.Of(Bar));
        }

        Session[] day = [.. Sessions.Select(session => new Session(TimeSpan.FromHours(session.Open), TimeSpan.FromHours(session.Close)))];
        var calendar = new TradingCalendar("made-up", day, date => TradesOn(date) ? day : [], local => DateTime.SpecifyKind(local.AddHours(HoursBehind), DateTimeKind.Utc));
        return new SessionSchedule(calendar, BarLength.Of(Bar));
    }

    public bool TradesOn(DateOnly date) => Sessions is null || date.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday);

    public (DateTime Open, DateTime Close)[] HoursOf(DateOnly date) => [.. (Sessions ?? [(0, 24)]).Select(session => (At(date, session.Open), At(date, session.Close)))];

    public DateTime CloseOf(DateOnly date) => HoursOf(date)[^1].Close;

    /// <summary>The last instant before a date or its trading begins.</summary>
    public DateTime EveOf(DateOnly date) => At(date, Math.Min(Sessions?[0].Open ?? 0, 0)).AddTicks(-1);

    /// <summary>The trading day of a time within a session.</summary>
    public DateOnly DayOf(DateTime time)
    {
        var date = DateOnly.FromDateTime(time).AddDays(-1);
        while (CloseOf(date) < time)
        {
            date = date.AddDays(1);
        }

        return date;
    }

    public DateTime BarEndOf(DateTime time) =>
        IsDaily ? CloseOf(DayOf(time)) : new((time.Ticks + Bar.Ticks - 1) / Bar.Ticks * Bar.Ticks, DateTimeKind.Utc);

    private DateTime At(DateOnly date, double hours) => date.ToDateTime(TimeOnly.MinValue, DateTimeKind.Utc).AddHours(hours + (Sessions is null ? 0 : HoursBehind));
}
