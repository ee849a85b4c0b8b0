using System.Runtime.ExceptionServices;
using Confluent.Kafka;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Kafka.Records;
using StreamRisk.Kafka.Stages;

namespace StreamRisk.Kafka.Clients;

/// <summary>A stage's consumer: its place in the group, and in each of its partitions.</summary>
internal sealed class GroupMember : IDisposable
{
    // Counted in seconds in which there was nothing to read.
    private const int LongestStandstill = 15;
    private const int LongestJoin = 60;

    // A topic that is made anew may show first as an offset out of range, and then as a new id.
    private static readonly TimeSpan SameRestart = TimeSpan.FromSeconds(15);

    private readonly StageGroup group;
    private readonly bool brokerRunsGroup;
    private readonly IStageMonitor monitor;
    private readonly TimeProvider time;
    private readonly IConsumer<byte[]?, byte[]?> consumer;
    private readonly EndOffsetProbe probe;
    private readonly Dictionary<PartitionId, ReadProgress> assigned = [];
    private IPartitionListener? listener;
    private (PartitionId Partition, ReadProgress? Progress) current;
    private ExceptionDispatchInfo? listenerFailure;
    private DateTime checkedAt;
    private (PartitionId Partition, DateTime? Since, int Seconds) standstill;
    private int? secondsJoining = 0;

    public GroupMember(KafkaCluster cluster, StageGroup group, IStageMonitor monitor, TimeProvider time)
    {
        this.group = group;
        this.monitor = monitor;
        this.time = time;
        brokerRunsGroup = cluster.BrokerRunsGroups;
        consumer = cluster.Consumer(
            new()
            {
                // Six seconds is the shortest session that Kafka allows by default.
                SessionTimeoutMs = group.Embedded ? 3000 : 6000,
                HeartbeatIntervalMs = group.Embedded ? 300 : 500,
                TopicMetadataRefreshIntervalMs = 5000,
                FetchWaitMaxMs = group.Embedded ? (int)Math.Clamp(group.CommitEvery.TotalMilliseconds / 10, 1, 10) : 50,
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
                .SetPartitionsLostHandler((_, partitions) => Unassign(partitions, Lose)));
        probe = new(cluster, group.Name, monitor, time);
    }

    public IConsumerGroupMetadata Generation => consumer.ConsumerGroupMetadata;

    public ReadProgress? ProgressIn(PartitionId partition) => assigned.GetValueOrDefault(partition);

    public void Subscribe(IPartitionListener listener)
    {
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
                current = (partition, ProgressIn(partition));
            }

            current.Progress?.Position = result.IsPartitionEOF ? result.Offset : result.Offset + 1;
            if (!result.IsPartitionEOF)
            {
                record = new(current.Partition, result.Offset, result.Message.Key, result.Message.Value, KafkaRecords.TimeOf(result.Message.Timestamp));
                current.Progress?.Time = record.Time;
                return true;
            }

            timeout = TimeSpan.Zero;
        }

        ThrowIfStuck();
        record = default;
        return false;
    }

    public void Pause(PartitionId partition)
    {
        ProgressIn(partition)?.Paused = true;
        consumer.Pause([partition.Native]);
    }

    public void Resume(PartitionId partition)
    {
        ProgressIn(partition)?.Paused = false;
        consumer.Resume([partition.Native]);
    }

    public void Seek(PartitionId partition, Bookmark place)
    {
        consumer.Resume([partition.Native]);
        consumer.IncrementalUnassign([partition.Native]);
        consumer.IncrementalAssign([Watch(partition, place)]);
    }

    public void Commit(IEnumerable<TopicPartitionOffset> offsets) => consumer.Commit(offsets);

    /// <summary>Unlike closing, it destroys nothing. The group hears of it once the consumer has been polled for its rebalance.</summary>
    public void Leave()
    {
        listener = null;
        probe.Stop();
        consumer.Unsubscribe();
        for (var polls = 0; polls < 40 && assigned.Count > 0; polls++)
        {
            Consume(TimeSpan.FromMilliseconds(50));
        }
    }

    public void Dispose()
    {
        listener = null;
        probe.Stop();
        try
        {
            consumer.Close();
        }
        catch (KafkaException)
        {
            // The group drops a member that cannot say goodbye when its session ends.
        }

        consumer.Dispose();
        probe.Dispose();
    }

    private ConsumeResult<byte[]?, byte[]?>? Consume(TimeSpan timeout)
    {
        try
        {
            return consumer.Consume(timeout);
        }
        catch (ConsumeException error) when (error.Error.Code is ErrorCode.Local_AutoOffsetReset or ErrorCode.OffsetOutOfRange)
        {
            Reset(KafkaRecords.IdOf(error.ConsumerRecord.TopicPartition), error.Error.Reason);
            return null;
        }
        catch (ConsumeException error) when (error.Error.Code == ErrorCode.Local_MaxPollExceeded)
        {
            return null;
        }
        finally
        {
            if (listenerFailure is not null)
            {
                Interlocked.Exchange(ref listenerFailure, null)!.Throw();
            }
        }
    }

    private void Reset(PartitionId partition, string reason)
    {
        if (ProgressIn(partition) is not { Position: var next, Time: var latest })
        {
            return;
        }

        var kept = consumer.QueryWatermarkOffsets(partition.Native, KafkaCluster.RequestTimeout);
        var reset = OffsetReset.Of(next, kept.Low, kept.High, reason, () => FirstAfter(partition, latest));
        if (reset.Problem is { } problem)
        {
            monitor.OffsetsLost(partition, problem);
        }

        if (reset.Offset < next)
        {
            listener?.Truncated(partition, reset.Offset);
        }

        Seek(partition, new(reset.Offset, latest));
        assigned[partition].RestartedAt = reset.Offset < next && reset.Offset == kept.Low ? time.GetUtcNow().UtcDateTime : null;
    }

    // The consumer keeps its offsets in a topic of the same name, and would pass over the new one's first records.
    private void FollowRemadeTopics(DateTime now)
    {
        foreach (var (partition, progress) in assigned.ToList())
        {
            if (group.Standing(partition.Topic) is not { Id: { } id, Partitions: { } count } || id == (progress.TopicId ??= id))
            {
                continue;
            }

            progress.TopicId = id;
            if (partition.Number >= count)
            {
                monitor.OffsetsLost(partition, "its topic was made anew without it");
                Tell(() => listener?.Lost([partition]));
                Forget(partition);
            }
            else if (progress.Position > 0 && !(now - progress.RestartedAt < SameRestart))
            {
                monitor.OffsetsLost(partition, "its topic was deleted and made anew, and is read from its start");
                listener?.Truncated(partition, 0);
                Seek(partition, new(0));
            }
        }
    }

    private void Forget(PartitionId partition)
    {
        probe.Forget(partition);
        assigned.Remove(partition);
        current = default;
    }

    private long? FirstAfter(PartitionId partition, DateTime? latest) => group.Embedded || latest is null
        ? null
        : consumer.OffsetsForTimes([new(partition.Native, new(latest.Value.AddMilliseconds(1)))], KafkaCluster.RequestTimeout)[0].Offset.Value is >= 0 and var offset ? offset : null;

    // New clients mend whatever state this one is in.
    private void ThrowIfStuck()
    {
        var now = time.GetUtcNow().UtcDateTime;
        if ((now - checkedAt).TotalSeconds < 1)
        {
            return;
        }

        checkedAt = now;
        FollowRemadeTopics(now);
        var oldest = assigned.Where(each => each.Value.StuckSince is not null).OrderBy(each => each.Value.StuckSince).FirstOrDefault();
        var since = oldest.Value?.StuckSince;
        standstill = (oldest.Key, since, since is not null && since == standstill.Since ? standstill.Seconds + 1 : 0);
        if (standstill.Seconds >= LongestStandstill)
        {
            throw new StuckCallException($"It waited {LongestStandstill} s for records of {standstill.Partition}, or for word of its end.");
        }

        // Under the consumer protocol, a member that is given no partitions hears of no assignment.
        if (secondsJoining is not null && brokerRunsGroup && NativeClient.IsMember(consumer))
        {
            secondsJoining = null;
            monitor.Joined();
        }

        if (++secondsJoining >= LongestJoin)
        {
            throw new StuckCallException($"It waited {LongestJoin} s to join the group {group.Name}.");
        }
    }

    private List<TopicPartitionOffset> Assign(List<TopicPartition> partitions)
    {
        var ids = partitions.ConvertAll(KafkaRecords.IdOf);
        IReadOnlyList<Bookmark>? places = null;
        Tell(() => places = listener?.Assigned(ids));
        if (places is not null)
        {
            secondsJoining = null;
            monitor.Joined();
        }

        return [.. ids.Select((id, index) => Watch(id, places?[index] ?? new(Offset.End.Value)))];
    }

    private TopicPartitionOffset Watch(PartitionId partition, Bookmark place)
    {
        assigned[partition] = probe.Watch(partition, place);
        assigned[partition].TopicId = group.Standing(partition.Topic)?.Id;
        current = default;

        // On a real broker a first start takes what is kept. The embedded one should still hold everything.
        return new(partition.Native, place.Offset ?? (group.Embedded ? 0 : Offset.Beginning));
    }

    private void Unassign(List<TopicPartitionOffset> partitions, Action<IReadOnlyList<PartitionId>> tell)
    {
        var ids = partitions.ConvertAll(partition => KafkaRecords.IdOf(partition.TopicPartition));
        Tell(() => tell(ids));

        // A pause outlives the assignment, and would hold the partition if it came back.
        consumer.Resume(ids.Select(id => id.Native));
        ids.ForEach(Forget);
    }

    private void Lose(IReadOnlyList<PartitionId> partitions)
    {
        secondsJoining = 0;
        if (listener is not null)
        {
            monitor.Dropped();
            listener.Lost(partitions);
        }
    }

    // An exception must not leave a handler: the rebalance would never be finished, and the consumer could not close.
    private void Tell(Action news)
    {
        try
        {
            news();
        }
        catch (Exception error)
        {
            listener = null;
            listenerFailure = ExceptionDispatchInfo.Capture(error);
        }
    }
}
