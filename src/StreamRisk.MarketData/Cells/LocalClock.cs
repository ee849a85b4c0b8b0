using NodaTime;

namespace StreamRisk.MarketData.Cells;

/// <summary>Turns a run of local times into UTC.</summary>
internal sealed class LocalClock(DateTimeZone zone, bool timesRepeat)
{
    // Ticks come a little out of order, and some files run newest first. When the clocks go back, time falls by nearly an hour.
    private static readonly TimeSpan Disorder = TimeSpan.FromMinutes(5);

    private DateTime steadyFrom;
    private DateTime steadyUntil;
    private TimeSpan offset;
    private DateTime previous;

    /// <summary>
    /// False for a time that the clocks skipped. Of an hour that they repeated, it is the second pass when the first
    /// would go back in time by more than a few minutes.
    /// </summary>
    public bool TryConvert(DateTime local, out DateTime utc)
    {
        if (local >= steadyFrom && local < steadyUntil)
        {
            previous = utc = DateTime.SpecifyKind(local - offset, DateTimeKind.Utc);
            return true;
        }

        var mapping = zone.MapLocal(LocalDateTime.FromDateTime(local));
        if (mapping.Count == 0)
        {
            utc = default;
            return false;
        }

        var (interval, first) = (mapping.EarlyInterval, mapping.First().ToDateTimeUtc());
        offset = interval.WallOffset.ToTimeSpan();
        steadyFrom = interval.HasStart ? interval.IsoLocalStart.ToDateTimeUnspecified().AddHours(3) : DateTime.MinValue;
        steadyUntil = interval.HasEnd ? interval.IsoLocalEnd.ToDateTimeUnspecified().AddHours(-3) : DateTime.MaxValue;
        previous = utc = previous - first > Disorder || (first == previous && !timesRepeat) ? mapping.Last().ToDateTimeUtc() : first;
        return true;
    }
}
