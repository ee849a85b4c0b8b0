using Confluent.Kafka;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Kafka.Records;

namespace StreamRisk.Kafka.Clients;

/// <summary>
/// Reads a partition from its end, in ever larger steps. A restart thus need not read what compaction has yet to remove,
/// and crosses the millions of offsets that it has removed in a few steps.
/// </summary>
internal sealed class BackwardReader(KafkaCluster cluster, string group, CancellationToken abandon) : IDisposable
{
    private const long FirstStep = 32;
    private const long Growth = 8;

    // Longer than a broker takes to abort the transaction of a producer that has died.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(25);

    private readonly IConsumer<byte[]?, byte[]?> reader = cluster.Reader(group);

    // A committed reader's end stops at the first open transaction, which may be older than a snapshot that it needs.
    private readonly IConsumer<byte[]?, byte[]?> ends = cluster.Reader(group, IsolationLevel.ReadUncommitted);

    public IEnumerable<InputRecord> Read(PartitionId partition)
    {
        var range = ends.QueryWatermarkOffsets(partition.Native, KafkaCluster.RequestTimeout);
        for (long end = range.High, step = FirstStep; end > range.Low; end -= step, step *= Growth)
        {
            foreach (var record in LatestOfEachKey(partition, Math.Max(range.Low, end - step), end).OrderByDescending(record => record.Offset))
            {
                yield return record;
            }
        }
    }

    public void Dispose()
    {
        reader.Dispose();
        ends.Dispose();
    }

    private List<InputRecord> LatestOfEachKey(PartitionId partition, long start, long end)
    {
        var records = new Dictionary<string, InputRecord>();
        reader.Assign(new TopicPartitionOffset(partition.Native, start));
        for (var position = start; position < end;)
        {
            var result = Next(partition);
            position = result.IsPartitionEOF ? result.Offset : result.Offset + 1;
            if (!result.IsPartitionEOF && result.Offset < end)
            {
                records[Convert.ToBase64String(result.Message.Key ?? [])] = KafkaRecords.RecordOf(result);
            }
        }

        reader.Unassign();
        return [.. records.Values];
    }

    private ConsumeResult<byte[]?, byte[]?> Next(PartitionId partition)
    {
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(abandon);
        waiting.CancelAfter(Patience);
        try
        {
            return reader.Consume(waiting.Token);
        }
        catch (OperationCanceledException) when (!abandon.IsCancellationRequested)
        {
            throw new KafkaException(new Error(ErrorCode.Local_TimedOut, $"{partition} gave nothing for {Patience.TotalSeconds} s. It has no leader, or an open transaction."));
        }
    }
}
