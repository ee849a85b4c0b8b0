using NodaTime;
using StreamRisk.Engine.Calendars;
using StreamRisk.MarketData.Cells;

namespace StreamRisk.MarketData.Files;

/// <summary>
/// One symbol's stamps, for as long as they come once a day at about the same hour. That hour may be a close, or a midnight that
/// was converted to another zone. Which date they stand for shows in the days of the week on which they fall.
/// </summary>
/// <param name="first">As written. Days are counted from it.</param>
/// <param name="zone">The caller's.</param>
/// <param name="calendar">Of the symbol's market, if it has sessions.</param>
internal sealed class StampSeries(DateTime first, DateTimeZone? zone, IBarSchedule? calendar)
{
    // Daylight saving moves a stamp by an hour or two, and an early close by up to four.
    private static readonly TimeSpan Leeway = TimeSpan.FromHours(5);

    private static readonly TimeSpan LastMinute = new(23, 59, 0);

    /// <summary>The stamps that fall on closed days, if they stand for the day before, their own day or the next.</summary>
    private readonly int[] onClosedDays = new int[3];

    /// <summary>In UTC. −1 stands for any on another date than the one that is written.</summary>
    private readonly HashSet<int> hours = [];

    private int? lastDay;
    private DateTime lastClock;
    private int earliestDay;
    private int latestDay;
    private int? shiftToZone;
    private bool allZoneMidnights = zone is not null;
    private bool allZoneDayEnds = zone is not null;
    private bool allOnQuarterHours = true;
    private int midnights;

    public int Count { get; private set; }

    public bool MissesSessions { get; private set; }

    /// <summary>Whether each is a date alone, or a midnight in its own zone.</summary>
    public bool IsDated => hours.Count == 0;

    /// <summary>Whether all are the midnight of the caller's zone, or that of London through a change of its clocks.</summary>
    public bool IsShiftedMidnight => midnights < Count && (allZoneMidnights || (allOnQuarterHours && midnights > 0));

    /// <summary>Whether all could be a midnight of the Americas. One that stays at 06:00 UTC or later is more likely a close in Asia.</summary>
    public bool IsWesternMidnight => allOnQuarterHours && hours.Count > 0 && hours.All(hour => hour is >= 2 and <= 8) && (hours.Count > 1 || hours.Min() <= 5);

    public bool IsInAfternoon => hours.Any(hour => hour >= 12);

    /// <summary>Whether they could as well be a midnight that begins the next date as a close.</summary>
    public bool IsUndecided => Shift == 0 && !allZoneMidnights && allOnQuarterHours && first.Hour >= 11 && onClosedDays[1] > 0 && onClosedDays[2] <= onClosedDays[1];

    /// <summary>The days from the date that is written to the one that is meant.</summary>
    public int Shift
    {
        get
        {
            if ((allZoneMidnights && midnights < Count) || (allZoneDayEnds && midnights == 0))
            {
                return shiftToZone ?? 0;
            }

            var usual = midnights > 0 && first.Hour >= 12 ? 1 : 0;
            var best = Array.IndexOf(onClosedDays, onClosedDays.Min()) - 1;

            // An evening may be written as the next morning at any minute, but a midnight only on a quarter of an hour.
            var isPossible = allOnQuarterHours || best < 0;
            return isPossible && onClosedDays[usual + 1] >= 2 && onClosedDays[best + 1] * 3 < onClosedDays[usual + 1] ? best : usual;
        }
    }

    /// <summary>False if it shows that they are not daily.</summary>
    public bool TryAdd(Stamp stamp, DateTime instant)
    {
        if (Count > 0 && stamp.Clock == lastClock)
        {
            return true;
        }

        var day = DayOf(stamp);
        if (day == lastDay || (stamp.Clock - first.AddDays(day)).Duration() > Leeway)
        {
            return false;
        }

        lastDay = day;
        lastClock = stamp.Clock;
        earliestDay = Math.Min(earliestDay, day);
        latestDay = Math.Max(latestDay, day);
        Count++;
        midnights += stamp.Clock.TimeOfDay == TimeSpan.Zero ? 1 : 0;

        // A date alone, or a midnight in its own zone, leaves nothing to find out.
        if (stamp.Clock.TimeOfDay != TimeSpan.Zero || stamp.Offset == TimeSpan.Zero)
        {
            Weigh(stamp, instant, DateOnly.FromDateTime(first).AddDays(day));
        }

        return Count <= 2 * (latestDay - earliestDay + 1);
    }

    /// <summary>Before any <see cref="Shift"/>.</summary>
    public DateOnly DateOf(Stamp stamp) => DateOnly.FromDateTime(first).AddDays(DayOf(stamp));

    private int DayOf(Stamp stamp) => (int)Math.Round((stamp.Clock - first).TotalDays);

    private void Weigh(Stamp stamp, DateTime instant, DateOnly date)
    {
        for (var shift = -1; shift <= 1; shift++)
        {
            onClosedDays[shift + 1] += TradesOn(date.AddDays(shift)) ? 0 : 1;
        }

        var utc = DateTime.SpecifyKind(stamp.Clock - stamp.Offset.GetValueOrDefault(), DateTimeKind.Utc);
        allOnQuarterHours &= stamp.Clock.TimeOfDay.Ticks % TimeSpan.FromMinutes(15).Ticks == 0;
        hours.Add(DateOnly.FromDateTime(utc) == date ? utc.Hour : -1);
        MissesSessions |= calendar?.TradesOn(date) == true && (!calendar.TryLocate(instant, out _) || instant > calendar.CloseOf(date));
        if (allZoneMidnights || allZoneDayEnds)
        {
            var local = Instant.FromDateTimeUtc(utc).InZone(zone!).ToDateTimeUnspecified();
            allZoneMidnights &= local.TimeOfDay == TimeSpan.Zero;
            allZoneDayEnds &= local.TimeOfDay >= LastMinute;
            shiftToZone ??= DateOnly.FromDateTime(local).DayNumber - date.DayNumber;
        }
    }

    private bool TradesOn(DateOnly date) => calendar?.TradesOn(date) ?? date.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday);
}
