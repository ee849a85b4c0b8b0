using StreamRisk.Engine;
using StreamRisk.Engine.Bars;
using StreamRisk.Kafka.Records;

namespace StreamRisk.Monitor.Readiness;

/// <summary>How far a universe's bars have come.</summary>
/// <param name="OpenEnd">Of the bar that closes next, if any has a tick.</param>
internal sealed record BarStanding(DateTime ClosedThrough, bool ForecastOwed, DateTime? OpenEnd, DateTime Frontier, IReadOnlyList<Source> Sources)
{
    /// <summary>Later than <see cref="OpenEnd"/> while a closing auction is awaited.</summary>
    public DateTime? ClosesAfter { get; init; } = OpenEnd;

    public static BarStanding Of(Universe engine) =>
        new(engine.Bars.ClosedThrough, engine.ForecastOwed, engine.Bars.First?.Bar.End, engine.Bars.Frontier, [.. engine.Bars.Sources]) { ClosesAfter = engine.Bars.ClosesAfter };
}

/// <summary>Tells, from a look at one universe now and then, when its bars are held back.</summary>
internal sealed class BarWatch(TimeSpan barLength, StallLimits limits)
{
    // A longer pause between two ticks is a quiet market.
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(10);

    private readonly LagWatch lags = new(limits.Bars);
    private BarStanding? last;
    private DateTime stillSince;
    private DateTime? passedSince;
    private DateTime tickedAt;
    private TimeSpan ticking;

    public BarHold? Look(BarStanding standing, DateTime now)
    {
        Note(standing, now);
        if (standing.ForecastOwed)
        {
            return now == stillSince ? null : new(standing.ClosedThrough, [], now - stillSince, Stalled: now - stillSince > limits.LongWork);
        }

        if (standing.OpenEnd is not { } end)
        {
            return null;
        }

        if (lags.Look(standing, now) is var (slow, slowSince, lag) && now - slowSince > limits.Bars)
        {
            return new(end, [.. slow.Select(source => new PartitionId(source.Topic, source.Partition))], now - slowSince, Stalled: true) { Lag = lag };
        }

        PartitionId[] behind = [.. standing.Sources.Where(source => source.Watermark <= standing.ClosesAfter).Select(source => new PartitionId(source.Topic, source.Partition))];
        if (behind.Length == standing.Sources.Count)
        {
            // Ticks come, but their times stand still.
            return ticking > barLength + limits.Bars ? new(end, behind, now - stillSince, Stalled: true) : null;
        }

        var since = passedSince ??= now;
        return now == since || behind.Length == 0 ? null : new(end, behind, now - since, tickedAt - since > limits.Bars || now - since > limits.Bars + limits.IdleAfter);
    }

    private void Note(BarStanding standing, DateTime now)
    {
        if (last?.Sources.Sum(source => source.Offset) != standing.Sources.Sum(source => source.Offset))
        {
            ticking += now - tickedAt < LongestPause ? now - tickedAt : TimeSpan.Zero;
            tickedAt = now;
        }

        if ((last?.ClosedThrough, last?.ForecastOwed, last?.Frontier) != (standing.ClosedThrough, standing.ForecastOwed, standing.Frontier))
        {
            stillSince = now;
            passedSince = null;
            ticking = TimeSpan.Zero;
        }

        last = standing;
    }
}
