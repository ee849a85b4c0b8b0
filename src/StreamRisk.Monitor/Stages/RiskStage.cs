using Microsoft.Extensions.Logging;
using StreamRisk.Configuration;
using StreamRisk.Engine;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Kafka.Records;
using StreamRisk.Kafka.Stages;
using StreamRisk.Monitor.Boards;
using StreamRisk.Monitor.Cluster;
using StreamRisk.Monitor.Events;
using StreamRisk.Monitor.Readiness;
using StreamRisk.Refits;

namespace StreamRisk.Monitor.Stages;

/// <summary>The second stage: from each universe's journal to its forecasts and breaches.</summary>
internal sealed class RiskStage(
    MonitorSettings settings, Topology topology, Outputs outputs, ServedUniverses served, Owners owners, CommittedEvents events,
    Histories histories, FailureNotices failures, RefitPool pool, MonitorHealth health, TimeProvider time, ILogger<RiskStage> log) : IStage
{
    public bool HasRoom => true;

    // The history is in it.
    public bool HasStateBeforeInput => true;

    public PartitionId? SnapshotsOf(PartitionId partition) => UniverseOf(partition) is { } universe ? topology.Snapshots(universe.Settings.Name) : null;

    public IStageTask Open(PartitionId partition, byte[]? state)
    {
        var configured = UniverseOf(partition)!;
        var name = configured.Settings.Name;
        var saved = state is null ? null : UniverseState.Read(state, configured.Settings);
        var universe = new Universe(configured.Settings, saved, time.GetUtcNow().UtcDateTime);
        foreach (var sentence in universe.Rebuilt)
        {
            log.Rebuilt(name, sentence);
        }

        var warmed = !universe.HasPrices && Warm(universe);
        var fits = new PooledFits(pool, wait: false, duration => events.Publish([new FitTimed(name, duration)]));
        return new UniverseTask(served.Add(universe), new(saved?.RecentEvents ?? []), fits, outputs, owners, health.Alarms, time, warmed);
    }

    public void Committed(Outbox outbox) => events.Publish([.. outbox.Notices, new Committed()]);

    public void Halted(PartitionId partition, Exception error, Outbox outbox) => failures.Publish(UniverseOf(partition)!.Settings, error, outbox);

    public void Closed(PartitionId partition) => events.Publish([new UniverseReleased(UniverseOf(partition)!.Settings.Name)]);

    private ConfiguredUniverse? UniverseOf(PartitionId partition) => settings.Universes.FirstOrDefault(universe => topology.Journal(universe.Settings.Name) == partition);

    private bool Warm(Universe universe)
    {
        if (histories.Warm(universe, time.GetUtcNow().UtcDateTime) is not var (bars, refused))
        {
            return false;
        }

        log.Warmed(universe.Settings.Name, bars, refused);
        return bars > 0;
    }
}
