using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Kafka.Records;

namespace StreamRisk.Monitor.Readiness;

/// <summary>Whether the monitor can do its work, and the alarms that it has raised. Each change is logged once.</summary>
internal sealed class MonitorHealth(KafkaCluster cluster, ILogger<MonitorHealth> log)
{
    private readonly ConcurrentBag<StageHealth> stages = [];
    private volatile string? brokerProblem = $"Connecting to Kafka at {cluster.Bootstrap}.";
    private volatile bool brokerFailing;
    private long offsetsLost, snapshotsDamaged;

    public IEnumerable<StageHealth> Stages => stages.OrderBy(stage => stage.Name, StringComparer.Ordinal);

    public bool BrokerUp => brokerProblem is null;

    /// <summary>Null when the monitor is ready.</summary>
    public string? Problem => brokerProblem ?? Stages.Select(stage => stage.Problem).FirstOrDefault(problem => problem is not null);

    public long OffsetsLostCount => Interlocked.Read(ref offsetsLost);

    public long SnapshotsDamagedCount => Interlocked.Read(ref snapshotsDamaged);

    public StageHealth Stage(string name)
    {
        var stage = new StageHealth(name, this, cluster, log);
        stages.Add(stage);
        return stage;
    }

    public void BrokerAnswered()
    {
        if (brokerFailing)
        {
            log.BrokerBack(cluster.Bootstrap);
        }

        (brokerProblem, brokerFailing) = (null, false);
    }

    public void BrokerFailed(string problem)
    {
        if (!brokerFailing)
        {
            log.BrokerDown(cluster.Scrub(problem));
        }

        (brokerProblem, brokerFailing) = (cluster.Scrub(problem), true);
    }

    public void OffsetsLost(PartitionId partition, string problem)
    {
        Interlocked.Increment(ref offsetsLost);
        log.OffsetsLost(partition, problem);
    }

    public void SnapshotDamaged(PartitionId partition, string problem)
    {
        Interlocked.Increment(ref snapshotsDamaged);
        log.SnapshotDamaged(partition, problem);
    }
}
