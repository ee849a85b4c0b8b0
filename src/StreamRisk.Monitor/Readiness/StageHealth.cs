using System.Collections.Concurrent;
using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Kafka.Records;
using StreamRisk.Kafka.Stages;
using StreamRisk.MarketData.Feeds.Registry;

namespace StreamRisk.Monitor.Readiness;

/// <summary>One stage's partitions, and what keeps it from running.</summary>
internal sealed class StageHealth(string name, Alarms alarms, StallLimits limits, KafkaCluster cluster, TimeProvider time, ILogger log) : IStageMonitor
{
    // A stage that fails in a loop runs for a moment each time.
    private static readonly TimeSpan Probation = TimeSpan.FromSeconds(3);

    private readonly ConcurrentDictionary<PartitionId, PartitionHealth> partitions = new();
    private volatile string? failure;
    private volatile string? waitsFor;
    private DateTime? joinedAt;
    private DateTime progressedAt = time.GetUtcNow().UtcDateTime;
    private volatile bool joined;
    private int abandoned;

    public string Name => name;

    public IEnumerable<PartitionHealth> Partitions => partitions.Values;

    public long Failures { get; private set; }

    /// <summary>The number of calls that were given up, and have not returned since.</summary>
    public int AbandonedCalls => Volatile.Read(ref abandoned);

    public TimeSpan SinceProgress => Now - progressedAt;

    public bool IsStuck => SinceProgress > limits.Stage;

    /// <summary>Of the stage as a whole. Null while it runs.</summary>
    public string? Problem => IsStuck && (waitsFor is not null || joined) ? Wait : failure ?? (joined ? null : $"The {name} stage is joining its consumer group.");

    private string Wait => $"The {name} stage has committed nothing for {SinceProgress.TotalSeconds:0} s. It waits for {waitsFor ?? "its own work, or for Kafka's next record"}.";

    private DateTime Now => time.GetUtcNow().UtcDateTime;

    public void Failed(Exception error)
    {
        Failures++;
        joined = false;
        waitsFor = null;
        failure = $"The {name} stage failed, and starts over from its last commit: {cluster.Scrub(error.Message)}";
        log.StageFailed(name, Describe(error));
    }

    public void Joined()
    {
        joinedAt = Now;
        progressedAt = Now;
        joined = true;
    }

    public void Dropped()
    {
        joined = false;
        log.Dropped(name);
    }

    public void Progressed()
    {
        if (joined)
        {
            progressedAt = Now;
            failure = progressedAt - joinedAt >= Probation ? null : failure;
        }
    }

    public void Waiting(string? what) => waitsFor = what;

    public void Abandoned(Task call)
    {
        Interlocked.Increment(ref abandoned);
        _ = call.ContinueWith(_ => Interlocked.Decrement(ref abandoned), TaskScheduler.Default);
    }

    public void Opened(PartitionId partition, long? snapshotOffset)
    {
        if (partitions.TryAdd(partition, new(partition)) && snapshotOffset is { } offset)
        {
            log.Resumed(partition, offset);
        }
    }

    public void Closed(PartitionId partition) => partitions.TryRemove(partition, out _);

    public bool IsHalted(PartitionId partition) => partitions.GetValueOrDefault(partition)?.Failure is not null;

    public void Halted(PartitionId partition, Exception error)
    {
        var cause = $"Its work failed, and is tried again: {cluster.Scrub(error.Message)}";
        if (partitions.GetOrAdd(partition, new PartitionHealth(partition)).Failure != cause)
        {
            log.Halted(partition, Describe(error));
        }

        Update(partition, known => known with { Failure = cause });
    }

    public void Recovered(PartitionId partition) => Update(partition, known => known with { Failure = null });

    public void Lag(PartitionId partition, long records) => Update(partition, known => known with { Lag = records });

    public void Hindered(PartitionId partition, Hindrance? hindrance) =>
        Update(partition, known => known.Hindrance == hindrance ? known : known with { Hindrance = hindrance, HinderedSince = Now });

    public void SnapshotDamaged(PartitionId partition, string problem) => alarms.SnapshotDamaged(partition, problem);

    public void OffsetsLost(PartitionId partition, string problem) => alarms.OffsetsLost(partition, problem);

    // Only a fault of the monitor's own is worth its stack trace.
    private string Describe(Exception error) =>
        cluster.Scrub(error is KafkaException or StuckCallException or FeedUnavailableException or OperationCanceledException ? error.Message : error.ToString());

    private void Update(PartitionId partition, Func<PartitionHealth, PartitionHealth> change)
    {
        while (partitions.TryGetValue(partition, out var before) && !partitions.TryUpdate(partition, change(before), before))
        {
        }
    }
}
