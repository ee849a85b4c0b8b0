using StreamRisk.Kafka.Records;

namespace StreamRisk.Kafka.Stages;

/// <summary>
/// Drives a stage's tasks over a log, on one thread. Outputs wait in memory, and go out with snapshots and offsets in
/// one commit. A task that fails is halted alone. After any other exception the runner is spent: a new one recovers from the log.
/// </summary>
internal sealed class StageRunner : IPartitionListener, IDisposable
{
    private const int RecordsPerTurn = 2048;
    private const long OutboxLimit = 1 << 20;
    private static readonly TimeSpan WorkPerTurn = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan Stall = TimeSpan.FromSeconds(1.5);
    private static readonly TimeSpan Nap = TimeSpan.FromMilliseconds(5);

    private readonly IStage stage;
    private readonly IStageLog log;
    private readonly TimeSpan commitEvery;
    private readonly TimeProvider time;
    private readonly TaskTable tasks;
    private readonly Committer committer;
    private DateTime committedAt;
    private DateTime turnAt;
    private bool busy;

    public StageRunner(IStage stage, IStageLog log, IStageMonitor monitor, TimeSpan commitEvery, TimeProvider time)
    {
        this.stage = stage;
        this.log = log;
        this.commitEvery = commitEvery;
        this.time = time;
        tasks = new(stage, log, monitor, time);
        committer = new(stage, log, monitor, tasks, time);
    }

    public void Run(CancellationToken stop)
    {
        log.Subscribe(this);
        while (!stop.IsCancellationRequested)
        {
            Turn();
        }

        committer.Commit(tasks.Slots, last: true);
    }

    /// <summary>Reads a little, works a little, and commits when that is due.</summary>
    public void Turn()
    {
        var hasRoom = stage.HasRoom;
        Read(hasRoom);
        busy = hasRoom && Work();

        var now = time.GetUtcNow().UtcDateTime;
        var due = now - committedAt >= commitEvery;
        foreach (var slot in tasks.Slots)
        {
            Throttle(slot);
            due |= slot.Task.Settled && !slot.Outbox.Replaying && (slot.Outbox.Bytes > OutboxLimit || slot.HoldsBackProducers);
            if (!hasRoom || slot.Paused || now - turnAt > Stall)
            {
                slot.AttentiveSince = now;
            }
        }

        turnAt = now;
        if (due)
        {
            committedAt = now;
            committer.Commit(tasks.Slots, last: false);
            tasks.Retry();
        }
    }

    public IReadOnlyList<Bookmark> Assigned(IReadOnlyList<PartitionId> partitions)
    {
        log.Claim(partitions);
        return tasks.Open(partitions);
    }

    public void Revoked(IReadOnlyList<PartitionId> partitions)
    {
        committer.Commit(partitions.Select(tasks.Find).OfType<TaskSlot>(), last: true);
        Lost(partitions);
    }

    public void Lost(IReadOnlyList<PartitionId> partitions)
    {
        tasks.Close(partitions);
        log.Release(partitions);
    }

    public void Truncated(PartitionId partition, long offset) => tasks.Find(partition)?.Truncate(offset);

    public void Dispose() => tasks.CloseAll();

    private void Read(bool hasRoom)
    {
        // The wait ends when a commit is due. It is in whole milliseconds, and one of 0 would spin.
        var untilCommit = committedAt + commitEvery - time.GetUtcNow().UtcDateTime;
        var timeout = busy ? TimeSpan.Zero : TimeSpan.FromMilliseconds(Math.Clamp(Math.Ceiling(untilCommit.TotalMilliseconds), 1, Nap.TotalMilliseconds));
        for (var count = 0; count < RecordsPerTurn && log.TryPoll(timeout, out var record); count++)
        {
            timeout = TimeSpan.Zero;
            var slot = tasks.Find(record.Partition);
            try
            {
                slot?.Accept(record, hasRoom);
            }
            catch (Exception error) when (TaskTable.IsTaskFault(error))
            {
                tasks.Halt(slot!, error);
            }
        }
    }

    private bool Work()
    {
        var start = time.GetTimestamp();
        var more = false;

        // A dictionary allows an entry to be removed while it is enumerated, which is all that a halt does to it.
        foreach (var slot in tasks.Slots)
        {
            try
            {
                more |= Work(slot, start);
            }
            catch (Exception error) when (TaskTable.IsTaskFault(error))
            {
                tasks.Halt(slot, error);
            }
        }

        return more;
    }

    /// <summary>True if the turn's time ran out first.</summary>
    private bool Work(TaskSlot slot, long start)
    {
        while (slot.Step())
        {
            if (time.GetElapsedTime(start) > WorkPerTurn)
            {
                return true;
            }
        }

        return false;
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
}
