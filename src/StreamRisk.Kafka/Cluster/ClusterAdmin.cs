using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace StreamRisk.Kafka.Cluster;

/// <param name="Config">Set when the topic is created.</param>
/// <param name="Compacted">Whether the topic must be compacted, or must not be. Null when either will do.</param>
/// <param name="Optional">The monitor can run without it.</param>
internal sealed record TopicSpec(string Name, int Partitions, bool? Compacted = null, bool Optional = false, IReadOnlyDictionary<string, string>? Config = null);

/// <summary>The cluster does not answer, or lacks something that it may yet get. Worth another try.</summary>
internal sealed class ClusterUnavailableException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>Finds out what kind of cluster this is, and sees to its topics.</summary>
internal sealed class ClusterAdmin : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);
    private readonly KafkaCluster cluster;
    private readonly IAdminClient admin;
    private volatile string lastError = "no answer";
    private bool? embedded;

    public ClusterAdmin(KafkaCluster cluster)
    {
        this.cluster = cluster;
        admin = cluster.Admin(error => lastError = error.Length > 0 ? error : lastError);
    }

    /// <summary>True for librdkafka's mock cluster, in this process or another. It has no transactions worth the name.</summary>
    public bool IsEmbedded => embedded ??= Ask(() =>
        (admin.ClusterId(Patience) ?? throw new KafkaException(ErrorCode.Local_TimedOut)).StartsWith("mockCluster", StringComparison.Ordinal));

    /// <summary>Creates the topics where that is allowed and checks them where it is not. Gives the partition count of each that exists.</summary>
    public Dictionary<string, int> Ensure(IReadOnlyList<TopicSpec> topics, Action<string> warn)
    {
        var refusals = IsEmbedded ? [] : Create(topics);
        var counts = new Dictionary<string, int>();
        foreach (var topic in topics)
        {
            if (PartitionCount(topic.Name, wait: !refusals.ContainsKey(topic.Name)) is { } count)
            {
                counts[topic.Name] = count;
                continue;
            }

            var problem = $"The topic {topic.Name} does not exist and could not be created ({refusals.GetValueOrDefault(topic.Name, "no leader yet")}).";
            if (!topic.Optional)
            {
                throw new ClusterUnavailableException($"{problem} Create it, or allow this user to.");
            }

            warn($"{problem} It is not read until the monitor restarts.");
        }

        if (!IsEmbedded)
        {
            CheckPolicies([.. topics.Where(topic => topic.Compacted is not null && counts.ContainsKey(topic.Name))], warn);
        }

        return counts;
    }

    /// <summary>On the embedded broker, asking creates the topic.</summary>
    public int? PartitionCount(string topic, bool wait = false)
    {
        for (var attempt = 0; attempt < (wait ? 30 : 1); attempt++)
        {
            var found = Ask(() => admin.GetMetadata(topic, Patience)).Topics.Single();
            if (!found.Error.IsError && found.Partitions.Count > 0)
            {
                return found.Partitions.Count;
            }

            Thread.Sleep(100);
        }

        return null;
    }

    public void Dispose() => admin.Dispose();

    private Dictionary<string, string> Create(IReadOnlyList<TopicSpec> topics)
    {
        var existing = Ask(() => admin.GetMetadata(Patience)).Topics.Select(topic => topic.Topic).ToHashSet();
        var missing = topics.Where(topic => !existing.Contains(topic.Name)).Select(topic => new TopicSpecification
        {
            Name = topic.Name,
            NumPartitions = topic.Partitions,
            ReplicationFactor = -1,
            Configs = new(topic.Config ?? new Dictionary<string, string>()) { ["cleanup.policy"] = topic.Compacted == true ? "compact" : "delete" },
        }).ToList();

        return missing.Count == 0 ? [] : Ask(() =>
        {
            try
            {
                admin.CreateTopicsAsync(missing, new() { RequestTimeout = 4 * Patience, OperationTimeout = 3 * Patience }).GetAwaiter().GetResult();
                return [];
            }
            catch (CreateTopicsException refusal)
            {
                return refusal.Results
                    .Where(result => result.Error.IsError && result.Error.Code != ErrorCode.TopicAlreadyExists)
                    .ToDictionary(result => result.Topic, result => result.Error.Reason);
            }
        });
    }

    private void CheckPolicies(IReadOnlyList<TopicSpec> topics, Action<string> warn)
    {
        foreach (var topic in topics)
        {
            try
            {
                ConfigResource[] resource = [new() { Type = ResourceType.Topic, Name = topic.Name }];
                var policy = admin.DescribeConfigsAsync(resource, new() { RequestTimeout = Patience }).GetAwaiter().GetResult()[0].Entries["cleanup.policy"].Value;
                var wanted = topic.Compacted == true ? "compact" : "delete";
                if (policy != wanted)
                {
                    warn($"The topic {topic.Name} has cleanup.policy={policy}, so the broker may remove records that are still needed. Set it to {wanted}.");
                }
            }
            catch (KafkaException error)
            {
                warn($"The settings of the topic {topic.Name} could not be checked: {cluster.Scrub(error.Error.Reason)}");
            }
        }
    }

    private T Ask<T>(Func<T> request)
    {
        try
        {
            return request();
        }
        catch (KafkaException error)
        {
            throw new ClusterUnavailableException($"Cannot reach Kafka at {cluster.Bootstrap}: {lastError}", error);
        }
    }
}
