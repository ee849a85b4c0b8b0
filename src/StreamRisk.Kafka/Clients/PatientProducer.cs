using Confluent.Kafka;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Kafka.Records;

namespace StreamRisk.Kafka.Clients;

/// <summary>A producer that drops nothing: it waits out a full queue or an absent broker, and throws on any other failure.</summary>
internal sealed class PatientProducer : IDisposable
{
    private static readonly TimeSpan Nap = TimeSpan.FromMilliseconds(100);
    private readonly CancellationToken abandon;
    private readonly Action<DeliveryReport<byte[]?, byte[]>> onDelivery;
    private Error? failure;

    public PatientProducer(KafkaCluster cluster, ProducerConfig defaults, string? transactionalId, CancellationToken abandon)
    {
        this.abandon = abandon;
        onDelivery = report => failure ??= report.Error.IsError ? report.Error : null;
        defaults.QueueBufferingMaxKbytes ??= 32_768;
        var required = new ProducerConfig { DeliveryReportFields = "none", EnableBackgroundPoll = false };
        if (transactionalId is null)
        {
            required.MessageTimeoutMs = 0;
        }
        else
        {
            required.TransactionalId = transactionalId;
        }

        Client = cluster.Producer(defaults, required);
    }

    public IProducer<byte[]?, byte[]> Client { get; }

    public void Produce(OutputRecord record)
    {
        var target = new TopicPartition(record.Topic, record.Partition ?? Partition.Any);
        var message = new Message<byte[]?, byte[]> { Key = record.Key, Value = record.Value };
        while (true)
        {
            try
            {
                Client.Produce(target, message, onDelivery);
                return;
            }
            catch (KafkaException full) when (full.Error.Code == ErrorCode.Local_QueueFull)
            {
                abandon.ThrowIfCancellationRequested();
                Client.Poll(Nap);
            }
        }
    }

    public void Flush()
    {
        while (Client.Flush(Nap) > 0)
        {
            abandon.ThrowIfCancellationRequested();
        }

        if (Interlocked.Exchange(ref failure, null) is { } error)
        {
            throw new KafkaException(error);
        }
    }

    public void Dispose() => Client.Dispose();
}
