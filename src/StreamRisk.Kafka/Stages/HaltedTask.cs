using StreamRisk.Kafka.Records;

namespace StreamRisk.Kafka.Stages;

/// <summary>A partition whose task has failed, until that task has recovered.</summary>
internal sealed class HaltedTask(PartitionId partition)
{
    private const double LongestWaitSeconds = 30;

    private readonly HashSet<long> failedOnce = [];
    private readonly Dictionary<long, Exception> poisons = [];
    private int failuresInPlace;

    public PartitionId Partition => partition;

    /// <summary>What the stage has to say of the failure.</summary>
    public Outbox Outbox { get; } = new();

    /// <summary>The group's offset, which stays as it is while there is no task.</summary>
    public long Committed { get; private set; }

    /// <summary>The offset after the last record that the task was given.</summary>
    public long Position { get; private set; }

    public DateTime RetryAt { get; private set; }

    /// <summary>By offset, the records that the task has failed on twice.</summary>
    public IReadOnlyDictionary<long, Exception> Poisons => poisons;

    public void Failed(long position, long committed, DateTime now)
    {
        failuresInPlace = position > Position ? 0 : failuresInPlace + 1;
        Position = Math.Max(Position, position);
        Committed = committed;
        RetryAt = now.AddSeconds(Math.Min(LongestWaitSeconds, Math.Pow(2, failuresInPlace - 1)));
    }

    public void Blame(long offset, Exception error)
    {
        if (!failedOnce.Add(offset))
        {
            poisons[offset] = error;
        }
    }
}
