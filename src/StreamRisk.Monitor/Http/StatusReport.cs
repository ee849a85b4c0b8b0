using StreamRisk.Configuration;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Rolling;
using StreamRisk.Monitor.Backtests;
using StreamRisk.Monitor.Boards;
using StreamRisk.Monitor.Cluster;
using StreamRisk.Monitor.Readiness;

namespace StreamRisk.Monitor.Http;

/// <param name="Delivery"><c>exactly-once</c> or <c>at-least-once</c>. Null until the broker has answered.</param>
/// <param name="Problem">Why it is not ready.</param>
internal sealed record Status(
    string Version, string Bootstrap, bool Embedded, string? Delivery, bool Simulated, bool Ready, string? Problem, long OffsetsLost, long SnapshotsDamaged,
    ReplayProgress? Replay, IReadOnlyList<UniverseStatus> Universes, IReadOnlyList<PartitionStatus> Partitions);

/// <param name="ServedBy">The instance that serves it, if that is another.</param>
/// <param name="Books">The configured books, if it is not served here.</param>
/// <param name="QuietSeconds">The time since its last forecast.</param>
/// <param name="Failure">Why its engine has stopped.</param>
/// <param name="Prices">Null until it has a price on this instance.</param>
/// <param name="Horizons">Ascending. Limits, contributions and the history are at the first.</param>
/// <param name="Confidence">The highest, which they are at too.</param>
/// <param name="HasBacktest">It has daily bars and a history.</param>
internal sealed record UniverseStatus(
    string Name, string Bar, double BarSeconds, IReadOnlyList<string> Symbols, bool MarketOpen, bool Served, string? ServedBy, IReadOnlyList<string>? Books,
    double? QuietSeconds, ModelStanding? Model, HoldStatus? Held, string? Failure, PriceAge? Prices, IReadOnlyList<HorizonName> Horizons, double Confidence,
    bool HasBacktest)
{
    /// <summary>It has a history, from which a stress test can replay.</summary>
    public bool HasHistory { get; init; }

    /// <summary>Those of its symbols that are yields or spreads.</summary>
    public IReadOnlyList<string> Rates { get; init; } = [];
}

/// <summary>A bar whose forecasts should have come.</summary>
/// <param name="By">The tick partitions that it waits for. Empty if it waits for a fit.</param>
/// <param name="Stalled">It has lasted so long that the monitor is not ready.</param>
internal sealed record HoldStatus(DateTime BarEnd, IReadOnlyList<HoldingPartition> By, double Seconds, bool Stalled);

/// <param name="Cause">If this instance reads the partition, and knows of one.</param>
internal sealed record HoldingPartition(string Topic, int Partition, string? Cause);

/// <param name="Done">Every tick has been read, and the last bar has closed.</param>
internal sealed record ReplayProgress(long Published, bool Done);

/// <param name="Cause">What keeps it from being read to its end.</param>
internal sealed record PartitionStatus(string Stage, string Topic, int Partition, long Lag, string? Cause);

internal sealed class StatusReport(
    MonitorSettings settings, MonitorOptions options, ClusterLink link, MonitorHealth health, ServedUniverses served, Owners owners, Board board, TimeProvider time)
{
    /// <summary>Set while this process replays a file.</summary>
    public ReplayProgress? Replay { get; set; }

    public Status Now()
    {
        var problem = health.Problem;
        var partitions = from stage in health.Stages
                         from each in stage.Partitions
                         select new PartitionStatus(stage.Name, each.Partition.Topic, each.Partition.Number, each.Lag ?? 0, each.Cause);
        return new(
            typeof(Status).Assembly.GetName().Version!.ToString(3), link.Cluster.Bootstrap, link.Embedded, link.Delivery, options.Simulated, problem is null, problem,
            health.Alarms.OffsetsLostCount, health.Alarms.SnapshotsDamagedCount, Replay,
            [.. settings.Universes.Select(Describe)],
            [.. partitions.OrderBy(each => each.Topic, StringComparer.Ordinal).ThenBy(each => each.Partition)]);
    }

    private UniverseStatus Describe(ConfiguredUniverse configured)
    {
        var universe = configured.Settings;
        var now = time.GetUtcNow().UtcDateTime;
        var shown = board[universe.Name];
        var here = served.All.ContainsKey(universe.Name) || shown?.Failure is not null;
        return new(
            universe.Name, universe.Schedule.Length.ToString(), universe.Schedule.Length.Span.TotalSeconds, universe.Symbols, universe.Schedule.TryLocate(now, out _),
            here, here ? null : owners.Of(universe.Name), here ? null : [.. universe.Books.Select(book => book.Name)], (now - shown?.ForecastAt)?.TotalSeconds, shown?.Standing?.Model,
            health.Holds.GetValueOrDefault(universe.Name) is { } hold ? Describe(hold) : null, shown?.Failure?.Message,
            shown?.LatestPrice is { } price ? PriceAge.Of(price, universe, now) : null,
            [.. universe.Horizons.Select(bars => HorizonName.Of(bars, universe.Schedule.Length))], universe.Confidences[^1].Level, BookBacktests.IsPossible(configured))
        {
            HasHistory = configured.History is not null,
            Rates = [.. universe.Symbols.Where(symbol => universe.Of(symbol).Kind == FactorKind.Rate)],
        };
    }

    private HoldStatus Describe(BarHold hold)
    {
        var causes = health.Stages.SelectMany(stage => stage.Partitions).ToDictionary(each => each.Partition, each => each.Cause);
        return new(hold.BarEnd, [.. hold.Partitions.Select(each => new HoldingPartition(each.Topic, each.Number, causes.GetValueOrDefault(each)))], hold.Duration.TotalSeconds, hold.Stalled);
    }
}
