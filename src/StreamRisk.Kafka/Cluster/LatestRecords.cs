using Confluent.Kafka;

namespace StreamRisk.Kafka.Cluster;

/// <summary>Reads the ends of a topic's partitions. It joins no group, and commits nothing.</summary>
internal static class LatestRecords
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    /// <summary>The committed records among the last <paramref name="offsets"/> of each partition, oldest first.</summary>
    /// <param name="group">The library wants a name, but this needs no right on it.</param>
    /// <exception cref="KafkaException">The topic cannot be read.</exception>
    public static List<ConsumeResult<byte[]?, byte[]?>> Of(KafkaCluster cluster, string group, string topic, int partitions, int offsets)
    {
        using var reader = cluster.Reader(group);
        var unread = Enumerable.Range(0, partitions).Select(number => new TopicPartition(topic, number))
            .ToDictionary(partition => partition, partition => reader.QueryWatermarkOffsets(partition, Patience));
        reader.Assign(unread.Select(each => new TopicPartitionOffset(each.Key, Math.Max(each.Value.Low, each.Value.High - offsets))));

        List<ConsumeResult<byte[]?, byte[]?>> records = [];
        while (unread.Count > 0)
        {
            var next = Next(reader) ?? throw new KafkaException(new Error(ErrorCode.Local_TimedOut, $"It gave nothing for {Patience.TotalSeconds} s."));
            if (next.IsPartitionEOF || !(next.Offset < unread.GetValueOrDefault(next.TopicPartition)?.High))
            {
                unread.Remove(next.TopicPartition);
            }
            else
            {
                records.Add(next);
            }
        }

        return [.. records.OrderBy(record => record.Message.Timestamp.UnixTimestampMs)];
    }

    private static ConsumeResult<byte[]?, byte[]?>? Next(IConsumer<byte[]?, byte[]?> reader)
    {
        while (true)
        {
            try
            {
                return reader.Consume(Patience);
            }
            catch (ConsumeException error) when (error.Error.Code == ErrorCode.GroupAuthorizationFailed)
            {
                // The library looks for the group's coordinator, which it does not need here.
            }
        }
    }
}
