using NodaTime;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Feeds.Json;

namespace StreamRisk.MarketData.Feeds.Batches;

/// <summary>Reads the times of one partition's ticks.</summary>
/// <param name="zone">Of times that name no offset. Null: those are refused.</param>
internal sealed class TickTimes(DateTimeZone? zone)
{
    private readonly LocalClock? clock = zone is null ? null : new(zone, timesRepeat: true);

    /// <summary>Of the record in hand. It stands in for a time that is absent.</summary>
    public DateTime RecordTime { get; set; }

    /// <summary>Gives the reason why it cannot be read, or null.</summary>
    public string? Read(JsonItem item, out DateTime time)
    {
        if (!item.Exists)
        {
            time = DateTime.SpecifyKind(RecordTime, DateTimeKind.Utc);
            return RecordTime > DateTime.UnixEpoch ? null : "Neither the tick nor its record has a time.";
        }

        if (!WireTime.TryRead(item.Text, out time, out var local))
        {
            return $"The time {item} is neither RFC 3339 nor a count of seconds, milliseconds, microseconds or nanoseconds since 1970.";
        }

        if (!local || clock?.TryConvert(time, out time) == true)
        {
            return null;
        }

        return clock is null
            ? $"The time {item} has no offset. Add Z or one such as -05:00, or set the feed's timeZone."
            : $"The clocks of {zone} skipped the time {item}.";
    }

    /// <summary>The time of a bar's latest price: its end or, while it is still forming, when it was sent.</summary>
    public string? ReadClose(JsonItem start, TimeSpan length, JsonItem sent, out DateTime time)
    {
        if (Read(start, out time) is { } fault)
        {
            return fault;
        }

        var began = time;
        time = DateTime.MaxValue - began > length ? began + length : began;
        if (Read(sent, out var update) is null && update > began && update < time)
        {
            time = update;
        }

        return null;
    }

    /// <summary>Absent for one that cannot be read.</summary>
    public DateTime? OrNull(JsonItem item) => item.Exists && Read(item, out var time) is null ? time : null;
}
