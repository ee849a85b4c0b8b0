using StreamRisk.Kafka.Records;
using StreamRisk.Kafka.Snapshots;

namespace StreamRisk.Kafka.Stages;

/// <summary>The tasks of one member. It opens each from its snapshot, and keeps the failure of one from the others.</summary>
internal sealed class TaskTable(IStage stage, IStageLog log, IStageMonitor monitor, TimeProvider time)
{
    private readonly Dictionary<PartitionId, TaskSlot> slots = [];
    private readonly Dictionary<PartitionId, HaltedTask> halts = [];

    public IReadOnlyCollection<TaskSlot> Slots => slots.Values;

    public IReadOnlyCollection<HaltedTask> Halts => halts.Values;

    private DateTime Now => time.GetUtcNow().UtcDateTime;

    /// <summary>Data of a later release, or the end of the process, is no fault of one task.</summary>
    public static bool IsTaskFault(Exception error) => error is not (NotSupportedException or OperationCanceledException);

    public TaskSlot? Find(PartitionId partition) => slots.GetValueOrDefault(partition);

    public IReadOnlyList<Bookmark> Open(IReadOnlyList<PartitionId> partitions)
    {
        var places = partitions.Where(partition => stage.SnapshotsOf(partition) is not null).ToDictionary(partition => partition, partition => stage.SnapshotsOf(partition)!.Value);

        // Asking for the offsets first also waits for any transaction that the last owner left open.
        var committed = log.CommittedOffsets([.. places.Keys.Union(places.Keys.Select(FirstOfTopic))]);
        var searches = places.Where(each => MayHaveSnapshot(each.Key, committed)).ToDictionary(each => each.Key, each => new SnapshotSearch(each.Key));
        foreach (var place in searches.GroupBy(search => places[search.Key], search => search.Value))
        {
            SnapshotSearch.Run([.. place], log.ReadBackwards(place.Key), monitor.SnapshotDamaged);
        }

        return [.. partitions.Select(partition => places.TryGetValue(partition, out var place)
            ? Open(partition, place, searches.GetValueOrDefault(partition)?.Found, committed.GetValueOrDefault(partition))
            : default)];
    }

    public void Close(IEnumerable<PartitionId> partitions)
    {
        foreach (var partition in partitions)
        {
            var wasHalted = halts.Remove(partition);
            if (slots.Remove(partition, out var slot) || wasHalted)
            {
                slot?.Task.Dispose();
                stage.Closed(partition);
                monitor.Closed(partition);
            }
        }
    }

    public void CloseAll() => Close([.. slots.Keys.Union(halts.Keys)]);

    public void Halt(TaskSlot slot, Exception error)
    {
        slots.Remove(slot.Partition);
        slot.Task.Dispose();
        log.Pause(slot.Partition);
        var halt = Halt(slot.Partition, error);
        halt.Failed(slot.Position ?? 0, slot.Committed ?? 0, Now);
        if (slot.Processing is { } offset)
        {
            halt.Blame(offset, error);
        }
    }

    /// <summary>Opens again the halted tasks whose wait is over.</summary>
    public void Retry()
    {
        foreach (var halt in halts.Values.Where(halt => !slots.ContainsKey(halt.Partition) && halt.RetryAt <= Now).ToList())
        {
            var place = Open([halt.Partition])[0];
            if (slots.ContainsKey(halt.Partition))
            {
                log.Seek(halt.Partition, place);
            }
        }
    }

    /// <summary>To be called once the task has worked off its records and had its pulse.</summary>
    public void NoteSound(TaskSlot slot)
    {
        if (halts.TryGetValue(slot.Partition, out var halt) && halt.Outbox.IsEmpty && (slot.Done ?? 0) >= halt.Position)
        {
            halts.Remove(slot.Partition);
            monitor.Recovered(slot.Partition);
        }
    }

    private static PartitionId FirstOfTopic(PartitionId partition) => partition with { Number = 0 };

    // To find that there is none takes the whole topic. A partition that was added to a known topic cannot have one.
    private bool MayHaveSnapshot(PartitionId partition, IReadOnlyDictionary<PartitionId, long> committed) =>
        committed.TryGetValue(partition, out var offset) ? offset > 0 || stage.HasStateBeforeInput : !committed.ContainsKey(FirstOfTopic(partition));

    private Bookmark Open(PartitionId partition, PartitionId place, Snapshot? snapshot, long committed)
    {
        try
        {
            var task = stage.Open(partition, snapshot?.State);
            var start = task.StartsOver ? default : new Bookmark(snapshot?.Offset, snapshot?.Written);
            var store = new SnapshotStore(partition, place, snapshot?.Generation ?? 0);
            slots[partition] = new(partition, task, store, start.Offset, task.StartsOver || committed == 0 ? null : committed, Now)
            {
                Poisons = halts.GetValueOrDefault(partition)?.Poisons,
            };
            monitor.Opened(partition, start.Offset);
            return start;
        }
        catch (Exception error) when (IsTaskFault(error))
        {
            Halt(partition, error).Failed(snapshot?.Offset ?? 0, committed, Now);
            return new(snapshot?.Offset);
        }
    }

    private HaltedTask Halt(PartitionId partition, Exception error)
    {
        monitor.Halted(partition, error);
        if (!halts.TryGetValue(partition, out var halt))
        {
            halt = halts[partition] = new(partition);
            stage.Halted(partition, error, halt.Outbox);
        }

        return halt;
    }
}
