using StreamRisk.Kafka.Records;

namespace StreamRisk.Kafka.Stages;

/// <summary>What the runner needs of Kafka: one member of a consumer group, and a producer.</summary>
internal interface IStageLog : IDisposable
{
    bool Transactional { get; }

    /// <summary>Joins the group. The listener is called from within <see cref="TryPoll"/>.</summary>
    void Subscribe(IPartitionListener listener);

    bool TryPoll(TimeSpan timeout, out InputRecord record);

    void Pause(PartitionId partition);

    void Resume(PartitionId partition);

    long? CommittedOffset(PartitionId partition);

    /// <summary>The last moment at which every record of the partition had been polled, as the broker has confirmed.</summary>
    DateTime? PolledThrough(PartitionId partition);

    /// <summary>A partition's committed records, newest first, fetched as they are asked for.</summary>
    IEnumerable<InputRecord> ReadBackwards(PartitionId partition);

    void Begin();

    /// <summary>Waits while the producer's queue is full.</summary>
    void Produce(OutputRecord record);

    /// <summary>Returns when the broker has all that was produced.</summary>
    void Flush();

    /// <summary>
    /// Commits the offsets, after or with all that was produced. False when the group refused, as it does during a
    /// rebalance; a transaction is then aborted.
    /// </summary>
    bool Commit(IReadOnlyDictionary<PartitionId, long> offsets);
}

internal interface IPartitionListener
{
    /// <summary>Gives the offset to read from, or null for the beginning.</summary>
    long? Assigned(PartitionId partition);

    /// <summary>The partitions are still this member's until it returns, so it may commit.</summary>
    void Revoked(IReadOnlyList<PartitionId> partitions);

    /// <summary>The partitions may already be another member's.</summary>
    void Lost(IReadOnlyList<PartitionId> partitions);
}

/// <summary>Hears what an operator should know of.</summary>
internal interface IStageMonitor
{
    /// <summary>The group has given this member its share, which may be nothing.</summary>
    void Joined();

    void Opened(PartitionId partition, long? snapshotOffset);

    void Closed(PartitionId partition);

    void Lag(PartitionId partition, long records);

    void SnapshotDamaged(PartitionId partition, string problem);

    void OffsetsLost(PartitionId partition, string problem);
}
