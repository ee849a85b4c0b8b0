namespace StreamRisk.MarketData.Cells;

/// <summary>
/// A count since 1970, whose size tells its unit: seconds, milliseconds, microseconds or nanoseconds. That holds from 1973 to
/// 2286.
/// </summary>
internal static class EpochTime
{
    public static bool TryRead(long count, out DateTime time)
    {
        var ticks = count switch
        {
            >= 100_000_000 and < 10_000_000_000 => count * TimeSpan.TicksPerSecond,
            >= 100_000_000_000 and < 10_000_000_000_000 => count * TimeSpan.TicksPerMillisecond,
            >= 100_000_000_000_000 and < 10_000_000_000_000_000 => count * TimeSpan.TicksPerMicrosecond,
            >= 100_000_000_000_000_000 => (count - 1) / TimeSpan.NanosecondsPerTick + 1,
            _ => 0,
        };
        time = new(DateTime.UnixEpoch.Ticks + ticks, DateTimeKind.Utc);
        return ticks > 0;
    }

    public static bool TryRead(decimal count, out DateTime time)
    {
        time = default;
        if (count is < 0 or > long.MaxValue || !TryRead((long)count, out time))
        {
            return false;
        }

        var unit = count switch
        {
            < 1e10m => TimeSpan.TicksPerSecond,
            < 1e13m => TimeSpan.TicksPerMillisecond,
            < 1e16m => TimeSpan.TicksPerMicrosecond,
            _ => 0,
        };
        time = time.AddTicks((long)decimal.Round(count % 1 * unit));
        return true;
    }
}
