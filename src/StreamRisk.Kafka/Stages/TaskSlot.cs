using StreamRisk.Kafka.Records;
using StreamRisk.Kafka.Snapshots;

namespace StreamRisk.Kafka.Stages;

/// <summary>A task with its place in its partition: what it has read, what of that is committed, and what waits for it.</summary>
internal sealed class TaskSlot(PartitionId partition, IStageTask task, SnapshotStore snapshots, long? position, long? committed, DateTime now)
{
    // Small, because records that wait here outlive the young generation. The broker holds the rest.
    private const long InboxLimit = 128 << 10;

    // The embedded broker keeps 5 MiB a partition, and a restart needs all the input since the last snapshot.
    private const long ReplayLimit = 512 << 10;
    private static readonly TimeSpan WantedEvery = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan RenewedEvery = TimeSpan.FromSeconds(60);

    // Keeps the snapshot of a quiet partition near the end of a topic that busy ones share.
    private static readonly TimeSpan QuietRenewedEvery = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan UnsettledEvery = TimeSpan.FromMilliseconds(500);

    private readonly Queue<InputRecord> inbox = new();
    private long inboxBytes;
    private long bytesSinceSnapshot;
    private DateTime snapshotAt = now;
    private TimeSpan snapshotCost;

    public PartitionId Partition => partition;

    public IStageTask Task => task;

    public Outbox Outbox { get; } = new() { Replaying = committed is not null && !(position > committed) };

    /// <summary>The offset after the last record that the task was given.</summary>
    public long? Position { get; private set; } = position;

    /// <summary>Every record before this offset has been worked off in full. It is the offset to commit.</summary>
    public long? Done { get; private set; } = committed;

    public long? Committed { get; set; } = committed;

    /// <summary>The offset of the record that the task has in hand.</summary>
    public long? Processing { get; private set; }

    /// <inheritdoc cref="HaltedTask.Poisons"/>
    public IReadOnlyDictionary<long, Exception>? Poisons { get; init; }

    public bool Paused { get; set; }

    public DateTime AttentiveSince { get; set; } = now;

    public bool InboxIsEmpty => inbox.Count == 0;

    public bool InboxIsFull => inboxBytes > InboxLimit;

    /// <summary>A producer into the embedded broker waits for commits.</summary>
    public bool HoldsBackProducers => ReplayIsLong && bytesSinceSnapshot > 3 * ReplayLimit;

    private bool ReplayIsLong => bytesSinceSnapshot > ReplayLimit && snapshotCost < UnsettledEvery / 20;

    public void Accept(in InputRecord record, bool hasRoom)
    {
        if (hasRoom && inbox.Count == 0 && task.Settled)
        {
            Process(record);
            return;
        }

        inbox.Enqueue(record);
        inboxBytes += record.Size;
    }

    /// <summary>One step of undone work, or one waiting record. False when there is nothing that can be done now.</summary>
    public bool Step()
    {
        if (!task.Settled)
        {
            return task.Work(Outbox);
        }

        NoteSettled();
        if (!inbox.TryDequeue(out var record))
        {
            return false;
        }

        inboxBytes -= record.Size;
        Process(record);
        return true;
    }

    /// <summary>Retention may take a transaction's marker alone, and an offset that still pointed at it would look like a loss.</summary>
    public void PassMarkers(long polledTo)
    {
        if (inbox.Count == 0 && polledTo > (Position ?? 0))
        {
            Position = polledTo;
            bytesSinceSnapshot++;
        }
    }

    /// <summary>The records from this offset on are new ones, whatever was committed.</summary>
    public void Truncate(long offset)
    {
        var kept = inbox.Where(record => record.Offset < offset).ToList();
        inbox.Clear();
        kept.ForEach(inbox.Enqueue);
        inboxBytes = kept.Sum(record => record.Size);
        Position = Min(Position, offset);
        Done = Min(Done, offset);
        Committed = Min(Committed, offset);
        SnapshotOwed = true;
        task.Rewind();
    }

    public void NoteSettled()
    {
        if (!task.Settled)
        {
            return;
        }

        Outbox.Replaying &= !(Position >= Committed);
        if (!Outbox.Replaying)
        {
            Done = Position;
        }
    }

    /// <summary>
    /// An offset cannot say how far the work on one record has come, so an unsettled task commits only with a
    /// snapshot, and therefore less often. A task that keeps requiring snapshots still gets most of the time for its work.
    /// </summary>
    public bool MayCommit(DateTime now, bool last)
    {
        var age = now - snapshotAt;
        var isTime = task.Settled
            ? task.SnapshotNeed != SnapshotNeed.Required || age >= 3 * snapshotCost
            : !Outbox.IsEmpty && age >= Max(UnsettledEvery, 5 * snapshotCost);
        return !Outbox.Replaying && (last || isTime);
    }

    public bool NeedsSnapshot(DateTime now, bool last)
    {
        var age = now - snapshotAt;
        return !task.Settled || task.SnapshotNeed == SnapshotNeed.Required || SnapshotOwed || ReplayIsLong
            || (last && bytesSinceSnapshot > 0)
            || ((task.SnapshotNeed == SnapshotNeed.Wanted || bytesSinceSnapshot > ReplayLimit) && age >= Max(WantedEvery, 20 * snapshotCost))
            || age >= (bytesSinceSnapshot > 0 ? RenewedEvery : Max(QuietRenewedEvery, 10_000 * snapshotCost));
    }

    /// <summary>True when the last snapshot went into a transaction that was aborted, or a replay from it would go another way.</summary>
    public bool SnapshotOwed { get; set; }

    public IReadOnlyList<OutputRecord> TakeSnapshot(TimeProvider time)
    {
        var start = time.GetTimestamp();
        var chunks = snapshots.Chunks(task.Save(), Position);
        (snapshotCost, snapshotAt, bytesSinceSnapshot) = (time.GetElapsedTime(start), time.GetUtcNow().UtcDateTime, 0);
        return chunks;
    }

    private static long? Min(long? a, long b) => a > b ? b : a;

    private static TimeSpan Max(TimeSpan a, TimeSpan b) => a > b ? a : b;

    private void Process(in InputRecord record)
    {
        NoteSettled();
        Outbox.Replaying &= record.Offset < Committed;
        Position = record.Offset + 1;
        if (Poisons?.GetValueOrDefault(record.Offset) is { } error && task.TryPassOver(record, error, Outbox))
        {
            SnapshotOwed = true;
            return;
        }

        Processing = record.Offset;
        task.Process(record, Outbox);
        Processing = null;
        bytesSinceSnapshot += record.Size;
    }
}
