using Confluent.Kafka;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Kafka.Records;

namespace StreamRisk.Kafka.Clients;

/// <summary>
/// A member's producer. Its transactional id is named for one of the member's partitions, and whoever gains a partition
/// first takes that partition's id. So the transaction of a member that has died is aborted at the takeover, and not when
/// it times out. It is the group's generation that keeps a replaced member from committing (KIP-447).
/// </summary>
internal sealed class StageProducer(KafkaCluster cluster, StageGroup group, CancellationToken abandon) : IDisposable
{
    private const int MostAtOnce = 16;

    private readonly List<PartitionId> owned = [];
    private PatientProducer? producer;
    private PartitionId? namedFor;

    public PatientProducer Current => producer ??= group.Transactional ? throw new InvalidOperationException("The member has no partition.") : Create(transactionalId: null);

    public void Claim(IReadOnlyList<PartitionId> partitions)
    {
        owned.AddRange(partitions);
        if (!group.Transactional)
        {
            return;
        }

        foreach (var batch in partitions.Chunk(MostAtOnce))
        {
            Task[] takings = [.. batch.Select(partition => Task.Factory.StartNew(() => Take(partition), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))];
            Task.WhenAll(takings).GetAwaiter().GetResult();
        }
    }

    public void Release(IReadOnlyList<PartitionId> partitions)
    {
        owned.RemoveAll(partitions.Contains);
        if (namedFor is { } partition && partitions.Contains(partition))
        {
            Dispose();
            if (owned.Count > 0)
            {
                Take(owned[0]);
            }
        }
    }

    public void Dispose()
    {
        producer?.Dispose();
        producer = null;
        namedFor = null;
    }

    /// <summary>Keeps the producer if the member has none.</summary>
    private void Take(PartitionId partition)
    {
        var taker = Create($"{group.Name}-{partition.Topic}-{partition.Number}");
        try
        {
            taker.Client.InitTransactions(cluster.TransactionTimeout);
            if (Interlocked.CompareExchange(ref producer, taker, null) is null)
            {
                namedFor = partition;
            }
        }
        finally
        {
            if (producer != taker)
            {
                taker.Dispose();
            }
        }
    }

    private PatientProducer Create(string? transactionalId)
    {
        var defaults = new ProducerConfig { LingerMs = 5, RetryBackoffMs = 10 };
        if (group.Compresses)
        {
            (defaults.CompressionType, defaults.CompressionLevel) = (CompressionType.Gzip, 1);
        }

        defaults.TransactionTimeoutMs = transactionalId is null ? null : (int)cluster.TransactionTimeout.TotalMilliseconds;
        return new(cluster, defaults, transactionalId, abandon);
    }
}
