namespace StreamRisk.MarketData.Cells;

/// <summary>
/// A count since 1970, whose size tells its unit: seconds, milliseconds, microseconds or nanoseconds. That holds from 1973 to
/// 2286.
/// </summary>
internal static class EpochTime
{
    /// <summary>Rounding up keeps a tick that comes a nanosecond after a bar's end out of that bar.</summary>
    public static long TicksOf(long nanoseconds) => nanoseconds / TimeSpan.NanosecondsPerTick + (nanoseconds % TimeSpan.NanosecondsPerTick > 0 ? 1 : 0);

    /// <summary>For a count whose unit is known, in ticks of 100 ns. Null if no date is that far from 1970.</summary>
    public static DateTime? Of(long count, long unit) =>
        DateTime.UnixEpoch.Ticks + (Int128)count * unit is var ticks && ticks >= 0 && ticks <= DateTime.MaxValue.Ticks ? new DateTime((long)ticks) : null;

    public static bool TryRead(long count, out DateTime time)
    {
        var ticks = count switch
        {
            >= 100_000_000 and < 10_000_000_000 => count * TimeSpan.TicksPerSecond,
            >= 100_000_000_000 and < 10_000_000_000_000 => count * TimeSpan.TicksPerMillisecond,
            >= 100_000_000_000_000 and < 10_000_000_000_000_000 => count * TimeSpan.TicksPerMicrosecond,
            >= 100_000_000_000_000_000 => TicksOf(count),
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
