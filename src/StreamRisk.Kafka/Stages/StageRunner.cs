using StreamRisk.Kafka.Records;
using StreamRisk.Kafka.Snapshots;

namespace StreamRisk.Kafka.Stages;

/// <summary>
/// Drives a stage's tasks over a log, on one thread. Outputs wait in memory, and go out with snapshots and offsets in
/// one commit. After any exception the runner is spent: a new one recovers from the log.
/// </summary>
internal sealed class StageRunner(IStage stage, IStageLog log, IStageMonitor monitor, TimeSpan commitEvery, TimeProvider time) : IPartitionListener, IDisposable
{
    private const int RecordsPerTurn = 2048;
    private const long OutboxLimit = 1 << 20;
    private static readonly TimeSpan WorkPerTurn = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan Stall = TimeSpan.FromSeconds(1.5);
    private static readonly TimeSpan Nap = TimeSpan.FromMilliseconds(5);

    private readonly Dictionary<PartitionId, TaskSlot> slots = [];
    private DateTime committedAt;
    private DateTime turnAt;
    private bool busy;

    private DateTime Now => time.GetUtcNow().UtcDateTime;

    public void Run(CancellationToken stop)
    {
        log.Subscribe(this);
        while (!stop.IsCancellationRequested)
        {
            Turn();
        }

        Commit([.. slots.Values], last: true);
    }

    /// <summary>Reads a little, works a little, and commits when that is due.</summary>
    public void Turn()
    {
        var hasRoom = stage.HasRoom;
        Read(hasRoom);
        busy = hasRoom && Work();

        var now = Now;
        var due = now - committedAt >= commitEvery;
        foreach (var slot in slots.Values)
        {
            Throttle(slot);
            due |= slot.Task.Settled && !slot.Outbox.Replaying && (slot.Outbox.Bytes > OutboxLimit || slot.ReplayIsLong);
            if (!hasRoom || slot.Paused || now - turnAt > Stall)
            {
                slot.AttentiveSince = now;
            }
        }

        turnAt = now;
        if (due)
        {
            committedAt = now;
            Commit([.. slots.Values], last: false);
        }
    }

    public long? Assigned(PartitionId partition)
    {
        if (stage.SnapshotsOf(partition) is not { } place)
        {
            return null;
        }

        // Asking for the offset first also waits for any transaction that the last owner left open.
        var committed = log.CommittedOffset(partition);
        var store = new SnapshotStore(partition, place);
        var snapshot = store.Latest(log.ReadBackwards(place), problem => monitor.SnapshotDamaged(partition, problem));
        var task = stage.Open(partition, snapshot?.State);
        var start = task.StartsOver ? null : snapshot?.Offset;
        slots[partition] = new(partition, task, store, start, task.StartsOver ? null : committed, Now);
        monitor.Opened(partition, start);
        return start;
    }

    public void Revoked(IReadOnlyList<PartitionId> partitions)
    {
        Commit([.. partitions.Where(slots.ContainsKey).Select(partition => slots[partition])], last: true);
        Lost(partitions);
    }

    public void Lost(IReadOnlyList<PartitionId> partitions)
    {
        foreach (var partition in partitions)
        {
            if (slots.Remove(partition, out var slot))
            {
                slot.Task.Dispose();
                monitor.Closed(partition);
            }
        }
    }

    public void Dispose() => Lost([.. slots.Keys]);

    private void Read(bool hasRoom)
    {
        var timeout = busy ? TimeSpan.Zero : Nap;
        for (var count = 0; count < RecordsPerTurn && log.TryPoll(timeout, out var record); count++)
        {
            timeout = TimeSpan.Zero;
            if (slots.TryGetValue(record.Partition, out var slot))
            {
                slot.Accept(record, hasRoom);
            }
        }
    }

    private bool Work()
    {
        var (start, more) = (time.GetTimestamp(), false);
        foreach (var slot in slots.Values)
        {
            while (slot.Step())
            {
                if (time.GetElapsedTime(start) > WorkPerTurn)
                {
                    more = true;
                    break;
                }
            }
        }

        return more;
    }

    private void Throttle(TaskSlot slot)
    {
        if (!slot.Paused && slot.InboxIsFull)
        {
            log.Pause(slot.Partition);
            slot.Paused = true;
        }
        else if (slot.Paused && slot.InboxIsEmpty)
        {
            log.Resume(slot.Partition);
            slot.Paused = false;
        }
    }

    private void Commit(List<TaskSlot> ready, bool last)
    {
        var now = Now;
        ready.ForEach(slot => slot.NoteSettled());
        ready.RemoveAll(slot => !slot.MayCommit(now, last));
        foreach (var slot in ready.Where(slot => slot.Task.Settled))
        {
            slot.Task.Pulse(new(now, slot.InboxIsEmpty ? log.PolledThrough(slot.Partition) : null, slot.AttentiveSince), slot.Outbox);
        }

        var saving = ready.Where(slot => slot.NeedsSnapshot(now, last)).ToList();
        var stored = true;
        if (saving.Count > 0 || ready.Any(slot => slot.Outbox.Records.Count > 0 || slot.Done != slot.Committed))
        {
            var accepted = Write(ready, saving);
            stored = accepted || !log.Transactional;
            saving.ForEach(slot => slot.SnapshotOwed = !stored);
            ready.ForEach(slot => slot.Committed = accepted ? slot.Done : slot.Committed);
        }

        foreach (var slot in ready.Where(slot => stored && !slot.Outbox.IsEmpty))
        {
            stage.Committed(slot.Outbox);
            slot.Outbox.Clear();
        }
    }

    private bool Write(List<TaskSlot> ready, List<TaskSlot> saving)
    {
        var chunks = saving.SelectMany(slot => slot.TakeSnapshot(time)).ToList();
        log.Begin();
        foreach (var record in ready.SelectMany(slot => slot.Outbox.Records))
        {
            log.Produce(record);
        }

        // Without a transaction, a snapshot that outran its outputs would make a restart skip them.
        if (!log.Transactional && chunks.Count > 0)
        {
            log.Flush();
        }

        chunks.ForEach(log.Produce);

        // Offsets that have not moved go too: they are what lets the group fence a member that it has replaced.
        return log.Commit(ready.ToDictionary(slot => slot.Partition, slot => slot.Done ?? 0));
    }
}
