using StreamRisk.Engine.Bars;

namespace StreamRisk.Monitor.Readiness;

/// <summary>
/// Finds the partitions whose ticks move on, but stay far behind the live ticks of the same topic. Bars then close, and are ever old.
/// Another topic may be a delayed feed, and a partition that gains on the others is a backlog.
/// </summary>
internal sealed class LagWatch(TimeSpan tolerated)
{
    private const double Gaining = 0.9;
    private static readonly TimeSpan LiveWithin = TimeSpan.FromMinutes(1);

    private (DateTime Since, TimeSpan Lag)? found;

    /// <summary>Null unless some are behind.</summary>
    public (List<Source> Behind, DateTime Since, TimeSpan Lag)? Look(BarStanding standing, DateTime now)
    {
        var lags = (
            from topic in standing.Sources.GroupBy(source => source.Topic)
            let lead = topic.Max(source => source.Watermark)
            where now - lead < LiveWithin && lead > standing.ClosesAfter
            from source in topic
            where source.IdleAt is null && source.Watermark != default && lead - source.Watermark > tolerated
            select (Source: source, Lag: lead - source.Watermark)).ToList();
        if (lags.Count == 0)
        {
            found = null;
            return null;
        }

        var lag = lags.Max(each => each.Lag);
        if (found is null || lag < Gaining * found.Value.Lag)
        {
            found = (now, lag);
        }

        return (lags.ConvertAll(each => each.Source), found.Value.Since, lag);
    }
}
