using Confluent.Kafka;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Kafka.Stages;

namespace StreamRisk.Kafka.Embedded;

/// <summary>
/// Keeps a producer from running so far ahead of a consumer group that the embedded broker, which keeps 5 MiB a
/// partition, drops what the group has not committed.
/// </summary>
internal sealed class RetentionGuard : IDisposable
{
    /// <summary>A producer should flush and call <see cref="Stored"/> at least this often.</summary>
    public const long Stride = 512 << 10;

    private const long Window = 3 << 20;
    private const long AssumedRecordSize = 100;

    private readonly IConsumer<byte[]?, byte[]?> reader;
    private readonly List<TopicPartition> partitions;
    private readonly Queue<(long[] Ends, long Bytes)> marks = new();
    private long marked;
    private long unmarked;

    public RetentionGuard(KafkaCluster cluster, string group, IEnumerable<PartitionId> watched)
    {
        reader = cluster.Reader(group);
        partitions = [.. watched.Select(partition => new TopicPartition(partition.Topic, partition.Number))];
        unmarked = Math.Min(Window, Backlog() * AssumedRecordSize);
    }

    /// <summary>Also false while the broker does not answer.</summary>
    public bool HasRoom
    {
        get
        {
            try
            {
                Mark();
                if (marked >= Window)
                {
                    Release();
                }

                return marked < Window;
            }
            catch (KafkaException)
            {
                return false;
            }
        }
    }

    /// <summary>Counts bytes that the broker has acknowledged.</summary>
    public void Stored(long bytes) => unmarked += bytes;

    /// <summary>The number of records that the group has not committed.</summary>
    public long Backlog() => Ends().Zip(Committed(), (end, committed) => Math.Max(0, end - committed)).Sum();

    public void Dispose() => reader.Dispose();

    private void Mark()
    {
        if (unmarked >= Stride)
        {
            marks.Enqueue((Ends(), unmarked));
            (marked, unmarked) = (marked + unmarked, 0);
        }
    }

    private void Release()
    {
        var committed = Committed();
        while (marks.TryPeek(out var mark) && mark.Ends.Zip(committed).All(pair => pair.First <= pair.Second))
        {
            marked -= marks.Dequeue().Bytes;
        }
    }

    private long[] Ends() => [.. partitions.Select(partition => reader.QueryWatermarkOffsets(partition, KafkaCluster.RequestTimeout).High.Value)];

    private long[] Committed()
    {
        var offsets = reader.Committed(partitions, KafkaCluster.RequestTimeout).ToDictionary(offset => offset.TopicPartition, offset => offset.Offset.Value);
        return [.. partitions.Select(partition => Math.Max(0, offsets[partition]))];
    }
}
