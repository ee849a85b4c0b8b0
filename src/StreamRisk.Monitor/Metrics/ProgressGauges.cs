using Prometheus;
using StreamRisk.Monitor.Readiness;
using static StreamRisk.Monitor.Metrics.MonitorMetrics;

namespace StreamRisk.Monitor.Metrics;

/// <summary>Whether the stages, their partitions and the bars get on.</summary>
internal sealed class ProgressGauges(GaugeSweep gauges, IMetricFactory factory)
{
    private readonly GaugeSweep.Setter
        healthy = gauges.Define("healthy", "0 when the process cannot recover, and should be replaced."),
        stageStalled = gauges.Define("stage_stalled", "1 while a stage has committed nothing for too long.", "stage"),
        waiting = gauges.Define("stage_waiting_seconds", "The time since a stage last had nothing left to commit.", "stage"),
        lag = gauges.Define("consumer_lag_records", "Records that a stage has yet to read.", "stage", "topic", "partition"),
        partitionStalled = gauges.Define("partition_stalled", "1 while a partition's work fails, or it has long been unreadable.", "stage", "topic", "partition"),
        barsStalled = gauges.Define("bars_stalled", "1 while a universe's next bar has been held back for too long.", "universe"),
        held = gauges.Define("bar_held_seconds", "For how long a partition has held back a universe's next bar.", "universe", "topic", "partition");

    private readonly Counter failures = factory.CreateCounter(Prefix + "stage_failures_total", "Times that a stage has started over.", ["stage"]);

    public void Write(MonitorHealth health, IEnumerable<string> universes, DateTime now)
    {
        healthy(Flag(health.Fatal is null));
        foreach (var stage in health.Stages)
        {
            Write(stage, health.Limits, now);
        }

        foreach (var universe in universes)
        {
            var hold = health.Holds.GetValueOrDefault(universe);
            barsStalled(Flag(hold is { Stalled: true }), universe);
            foreach (var partition in hold?.Partitions ?? [])
            {
                held(hold!.Duration.TotalSeconds, universe, partition.Topic, Label(partition.Number));
            }
        }
    }

    private void Write(StageHealth stage, StallLimits limits, DateTime now)
    {
        stageStalled(Flag(stage.IsStuck), stage.Name);
        waiting(stage.SinceProgress.TotalSeconds, stage.Name);
        failures.WithLabels(stage.Name).IncTo(stage.Failures);
        foreach (var each in stage.Partitions)
        {
            lag(each.Lag, stage.Name, each.Partition.Topic, Label(each.Partition.Number));
            partitionStalled(Flag(each.IsStalled(now, limits)), stage.Name, each.Partition.Topic, Label(each.Partition.Number));
        }
    }
}
