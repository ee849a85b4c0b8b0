using StreamRisk.Configuration;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Kafka.Embedded;
using StreamRisk.Kafka.Records;
using StreamRisk.Kafka.Stages;
using StreamRisk.Monitor.Cluster;
using StreamRisk.Monitor.Events;
using StreamRisk.Monitor.Readiness;

namespace StreamRisk.Monitor.Stages;

/// <summary>The first stage: from the input topics to the journal of each universe.</summary>
internal sealed class BarStage : IStage, IDisposable
{
    private readonly MonitorSettings settings;
    private readonly Topology topology;
    private readonly Outputs outputs;
    private readonly ClusterLink link;
    private readonly CommittedEvents events;
    private readonly TimeProvider time;
    private readonly RetentionGuard? guard;
    private readonly LaneContext context;

    public BarStage(MonitorSettings settings, Topology topology, Outputs outputs, ClusterLink link, CommittedEvents events, MonitorHealth health, Histories histories, TimeProvider time)
    {
        (this.settings, this.topology, this.outputs, this.link, this.events, this.time) = (settings, topology, outputs, link, events, time);
        context = new(outputs, settings.Kafka.IdleAfter, () => link.FeedPartitions, new()) { PastOf = histories.PastOf };
        guard = link.Embedded ? new(link.Cluster, topology.RiskGroup, topology.Journals) { IsGivenUp = journal => health.Stages.Any(stage => stage.IsHalted(journal)) } : null;
    }

    public bool HasRoom => guard?.HasRoom ?? true;

    public bool HasStateBeforeInput => false;

    public PartitionId? SnapshotsOf(PartitionId partition) => new(topology.BarSnapshots, partition.Number % link.Partitions[topology.BarSnapshots]);

    public IStageTask Open(PartitionId partition, byte[]? state)
    {
        if (settings.Feeds.FirstOrDefault(feed => feed.Topic == partition.Topic) is { } feed)
        {
            var saved = state is null ? null : Stored.Read<TickTaskState>(state);
            return TickTask.Open(partition, feed, settings.Universes.Select(universe => universe.Settings), context, time, saved);
        }

        var isPositions = partition.Topic == settings.Kafka.Topics.Positions;
        var relayed = state is null ? null : Stored.Read<RelayTaskState>(state);
        IMessageReader reader = isPositions ? new PositionMessages(settings, relayed?.Memory)
            : partition.Topic == settings.Kafka.Topics.Actions ? new ActionMessages(settings)
            : new InstrumentMessages(settings);
        string[] universes = [.. settings.Universes.Select(universe => universe.Settings.Name)];
        return new RelayTask(reader, outputs, universes, time, relayed, isPositions && link.MayBeCompacted(partition.Topic));
    }

    public void Committed(Outbox outbox)
    {
        guard?.Stored(outbox.Bytes);
        events.Publish(outbox.Notices);
    }

    public void Dispose() => guard?.Dispose();
}
