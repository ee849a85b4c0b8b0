using StreamRisk.Configuration;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Rolling;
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
internal sealed record UniverseStatus(
    string Name, string Bar, double BarSeconds, IReadOnlyList<string> Symbols, bool MarketOpen, bool Served, string? ServedBy, IReadOnlyList<string>? Books,
    double? QuietSeconds, ModelStanding? Model);

/// <param name="Done">Every tick has been read, and the last bar has closed.</param>
internal sealed record ReplayProgress(long Published, bool Done);

internal sealed record PartitionStatus(string Stage, string Topic, int Partition, long Lag);

internal sealed class StatusReport(
    MonitorSettings settings, MonitorOptions options, ClusterLink link, MonitorHealth health, ServedUniverses served, Owners owners, Board board, TimeProvider time)
{
    /// <summary>Set while this process replays a file.</summary>
    public ReplayProgress? Replay { get; set; }

    public Status Now()
    {
        var problem = health.Problem;
        var partitions = health.Stages.SelectMany(stage => stage.Lags.Select(lag => new PartitionStatus(stage.Name, lag.Key.Topic, lag.Key.Number, lag.Value)));
        return new(
            typeof(Status).Assembly.GetName().Version!.ToString(3), link.Cluster.Bootstrap, link.Embedded, link.Delivery, options.Simulated, problem is null, problem,
            health.OffsetsLostCount, health.SnapshotsDamagedCount, Replay,
            [.. settings.Universes.Select(universe => Describe(universe.Settings))],
            [.. partitions.OrderBy(each => each.Topic, StringComparer.Ordinal).ThenBy(each => each.Partition)]);
    }

    private UniverseStatus Describe(UniverseSettings universe)
    {
        var (now, here, shown) = (time.GetUtcNow().UtcDateTime, served.All.ContainsKey(universe.Name), board[universe.Name]);
        return new(
            universe.Name, universe.Schedule.Length.ToString(), universe.Schedule.Length.Span.TotalSeconds, universe.Symbols, universe.Schedule.TryLocate(now, out _),
            here, here ? null : owners.Of(universe.Name), here ? null : [.. universe.Books.Select(book => book.Name)], (now - shown?.ForecastAt)?.TotalSeconds, shown?.Standing?.Model);
    }
}
