using Confluent.Kafka;
using StreamRisk.Kafka.Records;

namespace StreamRisk.Kafka.Clients;

/// <summary>Between the client library's types and ours.</summary>
internal static class KafkaRecords
{
    extension(PartitionId partition)
    {
        public TopicPartition Native => new(partition.Topic, partition.Number);
    }

    public static PartitionId IdOf(TopicPartition partition) => new(partition.Topic, partition.Partition);

    public static InputRecord RecordOf(ConsumeResult<byte[]?, byte[]?> result) =>
        new(IdOf(result.TopicPartition), result.Offset, result.Message.Key, result.Message.Value, TimeOf(result.Message.Timestamp));

    // A producer may stamp a record with any number at all, or none.
    public static DateTime TimeOf(Timestamp stamp) =>
        DateTime.UnixEpoch.AddTicks(Math.Clamp(stamp.UnixTimestampMs, 0, 200_000_000_000_000) * TimeSpan.TicksPerMillisecond);
}
