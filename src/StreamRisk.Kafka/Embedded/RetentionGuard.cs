using Confluent.Kafka;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Kafka.Records;

namespace StreamRisk.Kafka.Embedded;

/// <summary>
/// Keeps a producer from running so far ahead of a consumer group that the embedded broker, which keeps 5 MiB a
/// partition, drops what the group has not committed.
/// </summary>
internal sealed class RetentionGuard : IDisposable
{
    /// <summary>A producer should flush and call <see cref="Stored"/> at least this often.</summary>
    public const long Stride = 512 << 10;

    private const long Window = 3584 << 10;
    private const long AssumedRecordSize = 100;

    private readonly IConsumer<byte[]?, byte[]?> reader;
    private readonly List<TopicPartition> partitions;
    private readonly Queue<(long End, long Bytes)>[] marks;
    private long[] ends;
    private long unmarked;

    public RetentionGuard(KafkaCluster cluster, string group, IEnumerable<PartitionId> watched)
    {
        reader = cluster.Reader(group);
        partitions = [.. watched.Select(partition => new TopicPartition(partition.Topic, partition.Number))];
        ends = Ends();
        marks = [.. ends.Zip(Committed(), (end, committed) => new Queue<(long, long)>([(end, Math.Max(0, end - committed) * AssumedRecordSize)]))];
    }

    /// <summary>Also false while the broker does not answer.</summary>
    public bool HasRoom
    {
        get
        {
            try
            {
                Mark();
                if (IsFull)
                {
                    Release();
                }

                return !IsFull;
            }
            catch (KafkaException)
            {
                return false;
            }
        }
    }

    /// <summary>Tells a partition that is not worth waiting for.</summary>
    public Func<PartitionId, bool> IsGivenUp { get; init; } = _ => false;

    private bool IsFull => marks.Zip(partitions).Any(each => each.First.Sum(mark => mark.Bytes) >= Window && !IsGivenUp(new(each.Second.Topic, each.Second.Partition)));

    /// <summary>Counts bytes that the broker has acknowledged.</summary>
    public void Stored(long bytes) => unmarked += bytes;

    public void Dispose() => reader.Dispose();

    // The bytes are shared out among the partitions by the number of records that each has gained.
    private void Mark()
    {
        if (unmarked < Stride)
        {
            return;
        }

        var now = Ends();
        var gained = Math.Max(1, now.Sum() - ends.Sum());
        foreach (var partition in Enumerable.Range(0, now.Length).Where(partition => now[partition] > ends[partition]))
        {
            marks[partition].Enqueue((now[partition], unmarked * (now[partition] - ends[partition]) / gained));
        }

        (ends, unmarked) = (now, 0);
    }

    private void Release()
    {
        foreach (var (queue, committed) in marks.Zip(Committed()))
        {
            while (queue.TryPeek(out var mark) && mark.End <= committed)
            {
                queue.Dequeue();
            }
        }
    }

    private long[] Ends() => [.. partitions.Select(partition => reader.QueryWatermarkOffsets(partition, KafkaCluster.RequestTimeout).High.Value)];

    private long[] Committed()
    {
        var offsets = reader.Committed(partitions, KafkaCluster.RequestTimeout).ToDictionary(offset => offset.TopicPartition, offset => offset.Offset.Value);
        return [.. partitions.Select(partition => Math.Max(0, offsets[partition]))];
    }
}
