using StreamRisk.Engine.Settings;
using StreamRisk.Monitor.Metrics;

namespace StreamRisk.Monitor.Http;

/// <summary>The latest price behind a universe's forecasts, against the wall clock.</summary>
/// <param name="Old">Its market has traded for too long since. Hours in which it was closed do not count.</param>
internal sealed record PriceAge(DateTime Time, double AgeSeconds, bool Old)
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(15);

    public static PriceAge Of(DateTime price, UniverseSettings universe, DateTime now)
    {
        // A session's last trade may come some time before its close, and is no fault for the whole night.
        var twoBars = 2 * universe.Schedule.Length.Span;
        var pause = universe.Schedule.TryLocate(now, out _) && twoBars < LongestPause ? twoBars : LongestPause;
        var missed = ClockGauges.OpenTime(universe.Schedule, price, now);
        return new(price, Math.Max((now - price).TotalSeconds, 0), missed > pause + universe.Lateness + Grace);
    }
}
