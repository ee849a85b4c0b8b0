using StreamRisk.Kafka.Records;

namespace StreamRisk.Kafka.Stages;

/// <summary>A step of the pipeline: one task for each input partition. Called on the runner's thread only.</summary>
internal interface IStage
{
    /// <summary>False holds all input back, because whoever reads the output is too far behind.</summary>
    bool HasRoom { get; }

    /// <summary>Whether a task's snapshot matters before the task has had a record.</summary>
    bool HasStateBeforeInput { get; }

    /// <summary>Where the snapshots of a partition's task go. Null for a partition that is not used.</summary>
    PartitionId? SnapshotsOf(PartitionId partition);

    /// <param name="state">What <see cref="IStageTask.Save"/> gave. Null at the first start.</param>
    IStageTask Open(PartitionId partition, byte[]? state);

    /// <summary>Tells that the content of an outbox is now in the log.</summary>
    void Committed(Outbox outbox);

    /// <summary>A task has failed, and is gone with its uncommitted outputs. It is opened again from its snapshot until it recovers.</summary>
    void Halted(PartitionId partition, Exception error, Outbox outbox)
    {
    }

    /// <summary>The partition is no longer this member's.</summary>
    void Closed(PartitionId partition)
    {
    }
}

/// <summary>
/// A fold over one partition. After a restart the runner restores the last snapshot and replays the records since, so
/// the task must either repeat itself exactly, or ask for a snapshot with <see cref="SnapshotNeed.Required"/>.
/// </summary>
internal interface IStageTask : IDisposable
{
    /// <summary>False while the last record has left work undone. The task then gets no further record.</summary>
    bool Settled { get; }

    SnapshotNeed SnapshotNeed { get; }

    /// <summary>True for a task, just opened, that wants its partition again from the beginning, with its outputs sent.</summary>
    bool StartsOver => false;

    /// <summary>The log was cut back or made anew: the records that follow are new, though it has seen their offsets.</summary>
    void Rewind()
    {
    }

    void Process(in InputRecord record, Outbox outbox);

    /// <summary>Comes in place of <see cref="Process"/> for a record that it has failed on twice. False if the record must be tried again.</summary>
    bool TryPassOver(in InputRecord record, Exception error, Outbox outbox) => false;

    /// <summary>One short step of the undone work. False when it has to wait.</summary>
    bool Work(Outbox outbox);

    /// <summary>Comes before each commit, when the task is settled and not replaying.</summary>
    void Pulse(Pulse pulse, Outbox outbox);

    byte[] Save();
}

internal enum SnapshotNeed
{
    /// <summary>Replaying the records since the last snapshot is cheap.</summary>
    None,

    /// <summary>Replaying them would be slow.</summary>
    Wanted,

    /// <summary>Replaying them would not give this state, which depended on the clock.</summary>
    Required,
}

/// <param name="ReadThrough">The last moment at which the broker is known to have held nothing that the task has not seen.</param>
/// <param name="AttentiveSince">Since then the task has been reading without a break. Silence before it proves nothing.</param>
internal readonly record struct Pulse(DateTime Now, DateTime? ReadThrough, DateTime AttentiveSince);
