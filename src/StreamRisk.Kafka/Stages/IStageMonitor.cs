using StreamRisk.Kafka.Records;

namespace StreamRisk.Kafka.Stages;

/// <summary>Hears what an operator should know of.</summary>
internal interface IStageMonitor
{
    /// <summary>The group has given this member its share, which may be nothing.</summary>
    void Joined();

    /// <summary>The group has dropped this member, which is joining again.</summary>
    void Dropped();

    /// <summary>All that was due has been committed.</summary>
    void Progressed();

    /// <param name="what">Follows the words "waits for". Null when the wait is over.</param>
    void Waiting(string? what);

    /// <summary>A call was given up. Its thread and its clients are held until it returns.</summary>
    void Abandoned(Task call);

    void Opened(PartitionId partition, long? snapshotOffset);

    void Closed(PartitionId partition);

    /// <summary>The partition's task has failed, and will be tried again. The others go on.</summary>
    void Halted(PartitionId partition, Exception error);

    /// <summary>A halted task has got past the place where it failed.</summary>
    void Recovered(PartitionId partition);

    void Lag(PartitionId partition, long records);

    /// <param name="hindrance">Null when there is none.</param>
    void Hindered(PartitionId partition, Hindrance? hindrance);

    void SnapshotDamaged(PartitionId partition, string problem);

    void OffsetsLost(PartitionId partition, string problem);
}

/// <summary>Why a partition cannot be read to its end.</summary>
internal enum Hindrance
{
    NoLeader,
    OpenTransaction,
}
