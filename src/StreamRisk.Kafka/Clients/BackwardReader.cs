using Confluent.Kafka;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Kafka.Records;

namespace StreamRisk.Kafka.Clients;

/// <summary>Reads a partition from its end, in ever larger steps, so that a restart need not read what compaction has yet to remove.</summary>
internal sealed class BackwardReader(KafkaCluster cluster, string group, CancellationToken abandon) : IDisposable
{
    private const long FirstStep = 16;
    private const long LargestStep = 4096;

    private readonly IConsumer<byte[]?, byte[]?> reader = cluster.Reader(group);

    // A committed reader's end stops at the first open transaction, which may be older than a snapshot that it needs.
    private readonly IConsumer<byte[]?, byte[]?> ends = cluster.Reader(group, IsolationLevel.ReadUncommitted);

    public IEnumerable<InputRecord> Read(PartitionId partition)
    {
        var range = ends.QueryWatermarkOffsets(new(partition.Topic, partition.Number), KafkaCluster.RequestTimeout);
        for (long end = range.High, step = FirstStep; end > range.Low; end -= step, step = Math.Min(LargestStep, step * 4))
        {
            var records = Read(partition, Math.Max(range.Low, end - step), end);
            for (var index = records.Count - 1; index >= 0; index--)
            {
                yield return records[index];
            }
        }
    }

    public void Dispose()
    {
        reader.Dispose();
        ends.Dispose();
    }

    private List<InputRecord> Read(PartitionId partition, long start, long end)
    {
        var records = new List<InputRecord>();
        reader.Assign(new TopicPartitionOffset(partition.Topic, partition.Number, start));
        for (var position = start; position < end;)
        {
            var result = reader.Consume(abandon);
            position = result.IsPartitionEOF ? result.Offset : result.Offset + 1;
            if (!result.IsPartitionEOF && result.Offset < end)
            {
                records.Add(new(partition, result.Offset, result.Message.Key, result.Message.Value, result.Message.Timestamp.UtcDateTime));
            }
        }

        reader.Unassign();
        return records;
    }
}
