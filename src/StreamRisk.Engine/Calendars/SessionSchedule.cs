using StreamRisk.Models.Seasonality;

namespace StreamRisk.Engine.Calendars;

/// <summary>
/// The bars of a market that closes. They end on multiples of their length on the local clock, and at each close, so the
/// first and last of a session may be short. A tick exactly at the open belongs to the first bar.
/// </summary>
internal sealed class SessionSchedule : IBarSchedule
{
    private static readonly DateTime Earliest = new(1600, 1, 1);
    private static readonly DateTime Latest = new(9900, 1, 1);

    private readonly TradingCalendar calendar;
    private readonly long size;

    /// <summary>The number of bars of a full day before each session, and last their total.</summary>
    private readonly int[] barsBefore;

    /// <summary>Each entry is immutable, so threads that race here only repeat work.</summary>
    private readonly Day?[] recent = new Day?[64];

    public SessionSchedule(TradingCalendar calendar, BarLength length)
    {
        (this.calendar, Length, size) = (calendar, length, length.Span.Ticks);
        barsBefore = new int[calendar.FullDay.Count + 1];
        foreach (var (index, session) in calendar.FullDay.Index())
        {
            barsBefore[index + 1] = barsBefore[index] + (int)(Cell(session.Close.Ticks - 1) - Cell(session.Open.Ticks) + 1);
        }
    }

    public string Name => calendar.Name;

    public BarLength Length { get; }

    public bool HasSessions => true;

    public bool TradesOn(DateOnly date) => DayAt(date.DayNumber).Periods.Length > 0;

    public bool TryLocate(DateTime time, out Bar bar)
    {
        var (day, period) = FirstClosingFrom(time);
        var inside = time >= period.Open && time <= period.Close;
        bar = inside ? BarAfter(day, period, time.AddTicks(-1)) : default;
        return inside;
    }

    public Bar After(DateTime time)
    {
        var (day, period) = FirstClosingFrom(time < Latest ? time.AddTicks(1) : Latest);
        return BarAfter(day, period, time);
    }

    public DateTime? BellBefore(DateTime time)
    {
        if (calendar.ClosingAuction == TimeSpan.Zero || time < Earliest || time > Latest)
        {
            return null;
        }

        var bell = FirstClosingFrom(time - calendar.ClosingAuction).Day.Periods[^1].Close;
        return bell <= time ? bell : null;
    }

    public DateTime FinalAt(DateTime barEnd) => BellBefore(barEnd) + calendar.ClosingAuction ?? barEnd;

    public DateTime CloseOf(DateOnly date) =>
        DayAt(date.DayNumber).Periods is [.., var last] ? last.Close : Instant(date, calendar.FullDay[^1].Close);

    public DateTime EveOf(DateOnly date)
    {
        var open = Instant(date, calendar.FullDay[0].Open);
        return DayAt(date.DayNumber - 1).Periods is [.., var last] && last.Close == open ? open : open.AddTicks(-1);
    }

    public DateTime DawnOf(DateOnly date) => Instant(date, TimeSpan.Zero).AddTicks(-1);

    public string? WarningFor(DateTime first, DateTime last) => calendar.KnownYears is var (from, to) && (first.Year < from || last.Year > to)
        ? $"the holidays of {calendar.Name} are known from {from} to {to} only. Outside those years a holiday may be taken for a trading day on which nothing traded."
        : null;

    private long Cell(long ticks) => ticks >= 0 ? ticks / size : ((ticks + 1) / size) - 1;

    private DateTime Instant(DateOnly date, TimeSpan clock) => calendar.ToUtc(date.ToDateTime(TimeOnly.MinValue) + clock);

    private (Day Day, Period Period) FirstClosingFrom(DateTime time)
    {
        time = time < Earliest ? Earliest : time > Latest ? Latest : time;
        for (var number = DateOnly.FromDateTime(time).DayNumber - 1; ; number++)
        {
            var day = DayAt(number);
            foreach (var period in day.Periods)
            {
                if (period.Close >= time)
                {
                    return (day, period);
                }
            }
        }
    }

    private Bar BarAfter(Day day, Period period, DateTime time)
    {
        if (Length.IsDaily)
        {
            return new(day.Periods[0].Open, day.Periods[^1].Close, default);
        }

        var midnight = period.Open - period.LocalOpen;
        var cell = Cell(((time > period.Open ? time : period.Open) - midnight).Ticks);
        var (start, end) = (midnight.AddTicks(cell * size), midnight.AddTicks((cell + 1) * size));

        // A day on which the clocks go back has more bars than a full day has places.
        var index = Math.Min(
            barsBefore[period.Number] + (int)(cell - Cell(calendar.FullDay[period.Number].Open.Ticks)), barsBefore[period.Number + 1] - 1);
        var first = start <= period.Open;
        return new(first ? period.Open : start, end < period.Close ? end : period.Close, new(index, barsBefore[^1], first ? period.Gap : Gap.None));
    }

    private Day DayAt(int number)
    {
        ref var slot = ref recent[number % recent.Length];
        return slot is { } known && known.Number == number ? known : slot = Build(DateOnly.FromDayNumber(number));
    }

    private Day Build(DateOnly date)
    {
        var sessions = calendar.SessionsOn(date);
        var periods = new Period[sessions.Count];
        for (var number = 0; number < periods.Length; number++)
        {
            var (open, close) = (Instant(date, sessions[number].Open), Instant(date, sessions[number].Close));
            var gap = number == 0 ? GapBefore(date, open) : periods[number - 1].Close < open ? Gap.Break : Gap.None;
            periods[number] = new(number, open, close, sessions[number].Open, gap);
        }

        // The hour that daylight saving skips can swallow a session.
        return new(date.DayNumber, Array.FindAll(periods, period => period.Close > period.Open));
    }

    private Gap GapBefore(DateOnly date, DateTime open) =>
        calendar.SessionsOn(date.AddDays(-1)) is not [.., var last] ? Gap.Weekend
        : Instant(date.AddDays(-1), last.Close) < open ? Gap.Overnight
        : Gap.None;

    private readonly record struct Period(int Number, DateTime Open, DateTime Close, TimeSpan LocalOpen, Gap Gap);

    private sealed record Day(int Number, Period[] Periods);
}
