using Confluent.Kafka;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Kafka.Records;
using StreamRisk.Kafka.Stages;

namespace StreamRisk.Kafka.Clients;

/// <summary>A stage's consumer and producer on a Kafka cluster.</summary>
internal sealed class KafkaStageLog : IStageLog
{
    // A lost broker holds back all producers until the cluster has dropped it from the replicas in sync, after 9 s by default.
    private static readonly TimeSpan AfterALostBroker = TimeSpan.FromSeconds(10);

    private readonly KafkaCluster cluster;
    private readonly StageGroup group;
    private readonly CancellationTokenSource abandoning;
    private readonly GroupMember member;
    private readonly StageProducer producer;
    private readonly BackwardReader snapshots;
    private readonly IConsumer<byte[]?, byte[]?> offsetReader;

    /// <param name="abandon">Ends any wait for the broker.</param>
    public KafkaStageLog(KafkaCluster cluster, StageGroup group, IStageMonitor monitor, TimeProvider time, CancellationToken abandon)
    {
        this.cluster = cluster;
        this.group = group;
        abandoning = CancellationTokenSource.CreateLinkedTokenSource(abandon);
        member = new(cluster, group, monitor, time);
        producer = new(cluster, group, abandoning.Token);
        snapshots = new(cluster, group.Name, abandoning.Token);
        offsetReader = cluster.Reader(group.Name);
    }

    public bool Transactional => group.Transactional;

    public void Subscribe(IPartitionListener listener) => member.Subscribe(listener);

    public bool TryPoll(TimeSpan timeout, out InputRecord record) => member.TryPoll(timeout, out record);

    public void Pause(PartitionId partition) => member.Pause(partition);

    public void Resume(PartitionId partition) => member.Resume(partition);

    public void Seek(PartitionId partition, Bookmark place) => member.Seek(partition, place);

    public void Claim(IReadOnlyList<PartitionId> partitions) => producer.Claim(partitions);

    public void Release(IReadOnlyList<PartitionId> partitions) => producer.Release(partitions);

    public IReadOnlyDictionary<PartitionId, long> CommittedOffsets(IReadOnlyList<PartitionId> partitions) =>
        (partitions.Count == 0 ? [] : offsetReader.Committed(partitions.Select(partition => partition.Native), cluster.TransactionTimeout))
            .Where(committed => committed.Offset >= 0)
            .ToDictionary(committed => KafkaRecords.IdOf(committed.TopicPartition), committed => committed.Offset.Value);

    public long PolledTo(PartitionId partition) => member.ProgressIn(partition)?.Position ?? 0;

    public Confirmation? Confirmed(PartitionId partition)
    {
        var confirmed = member.ProgressIn(partition)?.Confirmed();
        var sound = group.Embedded ? null : cluster.BrokerLostAt + AfterALostBroker;
        return sound > confirmed?.Since ? confirmed.Value with { Since = sound.Value } : confirmed;
    }

    public IEnumerable<InputRecord> ReadBackwards(PartitionId partition) => snapshots.Read(partition);

    public void Begin()
    {
        if (Transactional)
        {
            producer.Current.Client.BeginTransaction();
        }
    }

    public void Produce(OutputRecord record) => producer.Current.Produce(record);

    public void Flush() => producer.Current.Flush();

    public bool Commit(IReadOnlyDictionary<PartitionId, long> offsets)
    {
        var native = offsets.Select(pair => new TopicPartitionOffset(pair.Key.Native, pair.Value)).ToList();
        Flush();
        return Transactional ? CommitTransaction(native) : CommitPlainly(native);
    }

    public void Leave()
    {
        abandoning.Cancel();
        member.Leave();
    }

    public void Dispose()
    {
        member.Dispose();
        producer.Dispose();
        snapshots.Dispose();
        offsetReader.Dispose();
        abandoning.Dispose();
    }

    private bool CommitTransaction(List<TopicPartitionOffset> offsets)
    {
        var client = producer.Current.Client;
        try
        {
            client.SendOffsetsToTransaction(offsets, member.Generation, cluster.TransactionTimeout);
            abandoning.Token.ThrowIfCancellationRequested();
            client.CommitTransaction(cluster.TransactionTimeout);
            return true;
        }
        catch (KafkaTxnRequiresAbortException)
        {
            client.AbortTransaction(cluster.TransactionTimeout);
            return false;
        }
    }

    private bool CommitPlainly(List<TopicPartitionOffset> offsets)
    {
        try
        {
            member.Commit(offsets);
            return true;
        }
        catch (KafkaException error) when (!error.Error.IsFatal)
        {
            return false;
        }
    }
}
