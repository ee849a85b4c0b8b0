using Prometheus;
using StreamRisk.Monitor.Cluster;
using StreamRisk.Monitor.Readiness;
using static StreamRisk.Monitor.Metrics.MonitorMetrics;

namespace StreamRisk.Monitor.Metrics;

/// <summary>The process, and its standing with Kafka.</summary>
internal sealed class OperationGauges(GaugeSweep gauges, IMetricFactory factory)
{
    private readonly GaugeSweep.Setter
        ready = gauges.Define("ready", "1 while Kafka answers, both stages run and bars close."),
        brokerUp = gauges.Define("broker_up", "1 while Kafka answers."),
        exactlyOnce = gauges.Define("exactly_once", "1 when outputs commit in transactions, 0 when delivery is at least once."),
        start = gauges.Define("start_timestamp_seconds", "When this instance started."),
        resident = gauges.Define("resident_memory_bytes", "The process's resident memory."),
        heap = gauges.Define("heap_bytes", "The size of the managed heap.");

    private readonly Counter
        offsetsLost = factory.CreateCounter(Prefix + "offsets_lost_total", "Times that records were gone before they were read."),
        snapshotsDamaged = factory.CreateCounter(Prefix + "snapshots_damaged_total", "Damaged snapshots that were passed over."),
        cpu = factory.CreateCounter(Prefix + "cpu_seconds_total", "The process's CPU time.");

    public void Write(MonitorHealth health, ClusterLink link, DateTime started)
    {
        start(Timestamp(started));
        ready(Flag(health.Problem is null));
        brokerUp(Flag(health.BrokerUp));
        exactlyOnce(link.Prepared.IsCompleted ? Flag(link.Transactional) : null);
        resident(Environment.WorkingSet);
        heap(GC.GetTotalMemory(forceFullCollection: false));
        offsetsLost.IncTo(health.Alarms.OffsetsLostCount);
        snapshotsDamaged.IncTo(health.Alarms.SnapshotsDamagedCount);
        cpu.IncTo(Environment.CpuUsage.TotalTime.TotalSeconds);
    }
}
