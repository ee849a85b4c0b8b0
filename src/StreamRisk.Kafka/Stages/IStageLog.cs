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

    /// <summary>Reads an assigned partition from another place, and ends its pause.</summary>
    void Seek(PartitionId partition, Bookmark place);

    /// <summary>Ends any transaction that the former owners of these partitions left open.</summary>
    void Claim(IReadOnlyList<PartitionId> partitions);

    /// <summary>No later commit is for these partitions.</summary>
    void Release(IReadOnlyList<PartitionId> partitions);

    /// <summary>Of those partitions that the group has an offset for.</summary>
    IReadOnlyDictionary<PartitionId, long> CommittedOffsets(IReadOnlyList<PartitionId> partitions);

    /// <summary>The offset after all that was polled, the markers of transactions included.</summary>
    long PolledTo(PartitionId partition);

    /// <summary>Null until the broker has confirmed that every record of the partition was polled.</summary>
    Confirmation? Confirmed(PartitionId partition);

    /// <summary>A partition's committed records, newest first, fetched as they are asked for. Some that a later one with their key replaces are left out.</summary>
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

    /// <summary>Gives up all partitions without a commit. It may be called while another thread is stuck in this log.</summary>
    void Leave();
}

/// <summary>Where to go on reading. The default is the beginning.</summary>
/// <param name="Time">Finds the place if the log has been truncated, and the offset means nothing.</param>
internal readonly record struct Bookmark(long? Offset, DateTime? Time = null);

/// <param name="Through">The last moment at which every record had been polled.</param>
/// <param name="Since">From then on the cluster was sound. Silence before it may be that of producers who could not write.</param>
internal readonly record struct Confirmation(DateTime Through, DateTime Since);

internal interface IPartitionListener
{
    /// <summary>Says where to read each from.</summary>
    IReadOnlyList<Bookmark> Assigned(IReadOnlyList<PartitionId> partitions);

    /// <summary>The partitions are still this member's until it returns, so it may commit.</summary>
    void Revoked(IReadOnlyList<PartitionId> partitions);

    /// <summary>The partitions may already be another member's.</summary>
    void Lost(IReadOnlyList<PartitionId> partitions);

    /// <summary>The broker has lost the records from this offset on, and has put others in their place.</summary>
    void Truncated(PartitionId partition, long offset);
}
