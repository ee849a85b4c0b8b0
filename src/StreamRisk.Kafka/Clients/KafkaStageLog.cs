using Confluent.Kafka;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Kafka.Records;
using StreamRisk.Kafka.Stages;

namespace StreamRisk.Kafka.Clients;

/// <param name="Embedded">The cluster is the embedded broker, where transactions succeed but mean nothing.</param>
/// <param name="CommitEvery">Sets how long a fetch may wait, since the embedded broker always takes all of that time when it has nothing.</param>
internal sealed record StageGroup(string Name, IReadOnlyList<string> Topics, bool Embedded, TimeSpan CommitEvery);

/// <summary>A stage's consumer and producer on a Kafka cluster.</summary>
internal sealed class KafkaStageLog : IStageLog
{
    private static readonly TimeSpan TransactionTimeout = TimeSpan.FromSeconds(10);

    private readonly StageGroup group;
    private readonly IStageMonitor monitor;
    private readonly IConsumer<byte[]?, byte[]?> consumer;
    private readonly PatientProducer producer;
    private readonly BackwardReader snapshots;
    private readonly EndOffsetProbe probe;
    private readonly Dictionary<PartitionId, EndOffsetProbe.Progress> assigned = [];
    private IPartitionListener? listener;
    private (PartitionId Partition, EndOffsetProbe.Progress? Progress) current;

    /// <param name="abandon">Ends any wait for the broker.</param>
    public KafkaStageLog(KafkaCluster cluster, StageGroup group, IStageMonitor monitor, TimeProvider time, CancellationToken abandon)
    {
        (this.group, this.monitor) = (group, monitor);
        consumer = cluster.Consumer(
            new()
            {
                SessionTimeoutMs = group.Embedded ? 3000 : 10_000,
                HeartbeatIntervalMs = group.Embedded ? 300 : 1000,
                TopicMetadataRefreshIntervalMs = 10_000,
                FetchWaitMaxMs = group.Embedded ? (int)Math.Clamp(group.CommitEvery.TotalMilliseconds / 4, 2, 10) : 50,
            },
            new()
            {
                GroupId = group.Name,
                PartitionAssignmentStrategy = PartitionAssignmentStrategy.CooperativeSticky,
                AutoOffsetReset = AutoOffsetReset.Error,
                EnablePartitionEof = true,
                ConsumeResultFields = "topic,timestamp",
            },
            builder => builder
                .SetPartitionsAssignedHandler((_, partitions) => Assign(partitions))
                .SetPartitionsRevokedHandler((_, partitions) => Unassign(partitions, ids => listener?.Revoked(ids)))
                .SetPartitionsLostHandler((_, partitions) => Unassign(partitions, ids => listener?.Lost(ids))));

        // The group's generation fences a replaced member (KIP-447), so the transactional id need not outlive the process.
        var defaults = new ProducerConfig { LingerMs = 5, CompressionType = CompressionType.Gzip, CompressionLevel = 1, RetryBackoffMs = 10 };
        defaults.TransactionTimeoutMs = Transactional ? (int)TransactionTimeout.TotalMilliseconds : null;
        producer = new(cluster, defaults, Transactional ? $"{group.Name}-{Guid.NewGuid():N}" : null, abandon);
        snapshots = new(cluster, group.Name, abandon);
        probe = new(cluster, group.Name, monitor, time);
    }

    public bool Transactional => !group.Embedded;

    public void Subscribe(IPartitionListener listener)
    {
        if (Transactional)
        {
            producer.Client.InitTransactions(2 * TransactionTimeout);
        }

        this.listener = listener;
        consumer.Subscribe(group.Topics);
    }

    public bool TryPoll(TimeSpan timeout, out InputRecord record)
    {
        while (Consume(timeout) is { } result)
        {
            if (result.Partition != current.Partition.Number || result.Topic != current.Partition.Topic)
            {
                var partition = new PartitionId(result.Topic, result.Partition);
                current = (partition, assigned.GetValueOrDefault(partition));
            }

            current.Progress?.Position = result.IsPartitionEOF ? result.Offset : result.Offset + 1;
            if (!result.IsPartitionEOF)
            {
                record = new(current.Partition, result.Offset, result.Message.Key, result.Message.Value, TimeOf(result.Message.Timestamp));
                return true;
            }

            timeout = TimeSpan.Zero;
        }

        record = default;
        return false;
    }

    public void Pause(PartitionId partition) => consumer.Pause([Native(partition)]);

    public void Resume(PartitionId partition) => consumer.Resume([Native(partition)]);

    public long? CommittedOffset(PartitionId partition) =>
        consumer.Committed([Native(partition)], 3 * TransactionTimeout)[0].Offset.Value is > 0 and var offset ? offset : null;

    public DateTime? PolledThrough(PartitionId partition) => assigned.GetValueOrDefault(partition)?.Through();

    public IEnumerable<InputRecord> ReadBackwards(PartitionId partition) => snapshots.Read(partition);

    public void Begin()
    {
        if (Transactional)
        {
            producer.Client.BeginTransaction();
        }
    }

    public void Produce(OutputRecord record) => producer.Produce(record);

    public void Flush() => producer.Flush();

    public bool Commit(IReadOnlyDictionary<PartitionId, long> offsets)
    {
        var native = offsets.Select(pair => new TopicPartitionOffset(Native(pair.Key), pair.Value)).ToList();
        producer.Flush();
        try
        {
            if (Transactional)
            {
                producer.Client.SendOffsetsToTransaction(native, consumer.ConsumerGroupMetadata, TransactionTimeout);
                producer.Client.CommitTransaction(TransactionTimeout);
            }
            else
            {
                consumer.Commit(native);
            }

            return true;
        }
        catch (KafkaTxnRequiresAbortException)
        {
            producer.Client.AbortTransaction(TransactionTimeout);
            return false;
        }
        catch (KafkaException error) when (!Transactional && !error.Error.IsFatal)
        {
            return false;
        }
    }

    public void Dispose()
    {
        listener = null;
        probe.Dispose();
        try
        {
            consumer.Close();
        }
        catch (KafkaException)
        {
            // The group drops a member that cannot say goodbye when its session ends.
        }

        consumer.Dispose();
        producer.Dispose();
        snapshots.Dispose();
    }

    private static TopicPartition Native(PartitionId partition) => new(partition.Topic, partition.Number);

    // A producer may stamp a record with any number at all, or none.
    private static DateTime TimeOf(Timestamp stamp) => DateTime.UnixEpoch.AddTicks(Math.Clamp(stamp.UnixTimestampMs, 0, 200_000_000_000_000) * TimeSpan.TicksPerMillisecond);

    private ConsumeResult<byte[]?, byte[]?>? Consume(TimeSpan timeout)
    {
        try
        {
            return consumer.Consume(timeout);
        }
        catch (ConsumeException error) when (error.Error.Code is ErrorCode.Local_AutoOffsetReset or ErrorCode.OffsetOutOfRange)
        {
            var partition = error.ConsumerRecord.TopicPartition;
            var id = new PartitionId(partition.Topic, partition.Partition);
            var kept = consumer.QueryWatermarkOffsets(partition, KafkaCluster.RequestTimeout);
            monitor.OffsetsLost(id, $"offset {assigned.GetValueOrDefault(id)?.Position} was next, but the broker holds only {kept.Low.Value} to {kept.High.Value}");
            consumer.IncrementalUnassign([partition]);
            consumer.IncrementalAssign([new TopicPartitionOffset(partition, Offset.Beginning)]);
            return null;
        }
        catch (ConsumeException error) when (error.Error.Code == ErrorCode.Local_MaxPollExceeded)
        {
            return null;
        }
    }

    private List<TopicPartitionOffset> Assign(List<TopicPartition> partitions)
    {
        var starts = partitions.ConvertAll(Assign);
        monitor.Joined();
        return starts;
    }

    private TopicPartitionOffset Assign(TopicPartition partition)
    {
        var id = new PartitionId(partition.Topic, partition.Partition);
        var offset = listener?.Assigned(id);
        assigned[id] = probe.Watch(id, offset ?? 0);
        current = default;

        // On a real broker a first start takes what is kept. The embedded one should still hold everything.
        return new(partition, offset ?? (group.Embedded ? 0 : Offset.Beginning));
    }

    private void Unassign(List<TopicPartitionOffset> partitions, Action<IReadOnlyList<PartitionId>> tell)
    {
        var ids = partitions.Select(partition => new PartitionId(partition.Topic, partition.Partition)).ToList();

        // A pause outlives the assignment, and would hold the partition if it came back.
        consumer.Resume(ids.Select(Native));
        foreach (var id in ids)
        {
            probe.Forget(id);
            assigned.Remove(id);
        }

        current = default;
        tell(ids);
    }
}
