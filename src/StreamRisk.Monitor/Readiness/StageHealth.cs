using System.Collections.Concurrent;
using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Kafka.Records;
using StreamRisk.Kafka.Stages;
using StreamRisk.MarketData.Feeds.Registry;

namespace StreamRisk.Monitor.Readiness;

/// <summary>One stage's partitions, with their lag, and what keeps it from running.</summary>
internal sealed class StageHealth(string name, MonitorHealth health, KafkaCluster cluster, ILogger log) : IStageMonitor
{
    private readonly ConcurrentDictionary<PartitionId, long> lags = new();

    public string Name => name;

    public string? Problem { get; private set; } = $"The {name} stage is joining its consumer group.";

    public IReadOnlyDictionary<PartitionId, long> Lags => lags;

    public void Failed(Exception error)
    {
        var cause = cluster.Scrub(error.Message);
        Problem = $"The {name} stage failed, and starts over from its last commit: {cause}";
        log.StageFailed(name, error is KafkaException or FeedUnavailableException or OperationCanceledException ? cause : cluster.Scrub(error.ToString()));
    }

    public void Joined() => Problem = null;

    public void Opened(PartitionId partition, long? snapshotOffset)
    {
        lags[partition] = 0;
        if (snapshotOffset is { } offset)
        {
            log.Resumed(partition, offset);
        }
    }

    public void Closed(PartitionId partition) => lags.TryRemove(partition, out _);

    public void Lag(PartitionId partition, long records)
    {
        if (lags.TryGetValue(partition, out var before))
        {
            lags.TryUpdate(partition, records, before);
        }
    }

    public void SnapshotDamaged(PartitionId partition, string problem) => health.SnapshotDamaged(partition, problem);

    public void OffsetsLost(PartitionId partition, string problem) => health.OffsetsLost(partition, problem);
}
