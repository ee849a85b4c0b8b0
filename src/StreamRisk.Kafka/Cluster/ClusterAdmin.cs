using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace StreamRisk.Kafka.Cluster;

/// <summary>The cluster does not answer, or lacks something that it may yet get. Worth another try.</summary>
internal class ClusterUnavailableException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>The cluster answers, but a right or a topic is missing.</summary>
internal sealed class ClusterNotSetUpException(string message) : ClusterUnavailableException(message);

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

    /// <summary>Creates the topics where that is allowed and checks them where it is not. Gives those that exist, by name.</summary>
    /// <exception cref="ClusterNotSetUpException">A right is missing, or a topic that is not optional.</exception>
    public Dictionary<string, TopicStanding> Ensure(IReadOnlyList<TopicSpec> topics, Action<string> warn)
    {
        if (IsEmbedded)
        {
            return topics.ToDictionary(topic => topic.Name, topic => Embedded(topic, PartitionCount(topic.Name) ?? throw NoLeader(topic.Name)));
        }

        var found = Survey(topics);
        var refusals = new TopicCreation(Create).Create([.. found.Where(topic => topic.IsAbsent).Select(topic => topic.Spec)], warn);
        found = AwaitCreated(found, refusals);
        string Absence(TopicStanding topic) => $"The topic {topic.Name} does not exist and could not be created ({refusals.GetValueOrDefault(topic.Name)}).";

        var problems = found.Where(topic => topic.IsAbsent && !topic.Spec.Optional).Select(topic => $"{Absence(topic)} Create it, or allow this user to.");
        if (problems.Prepend(MissingRights.On(found)).OfType<string>().ToList() is { Count: > 0 } all)
        {
            throw new ClusterNotSetUpException(string.Join(' ', all));
        }

        found.FindAll(topic => topic.IsAbsent).ForEach(topic => warn($"{Absence(topic)} It is read once it appears."));
        found.Select(topic => topic.WhyPassedOver).OfType<string>().ToList().ForEach(warn);
        return WithSettings(found.FindAll(topic => topic.IsUsable), warn).ToDictionary(topic => topic.Name);
    }

    /// <summary>Which topics exist, and what this user may not do with them. It creates none.</summary>
    public List<TopicStanding> Survey(IReadOnlyList<TopicSpec> topics)
    {
        if (IsEmbedded)
        {
            var listed = Ask(() => admin.GetMetadata(Patience)).Topics;
            return [.. topics.Select(topic => Embedded(topic, listed.Find(each => each.Topic == topic.Name)?.Partitions.Count))];
        }

        var described = Ask(() => Describe(topics.Select(topic => topic.Name))).ToDictionary(topic => topic.Name);
        return [.. topics.Select(topic => TopicStanding.Of(topic, described[topic.Name]))];
    }

    /// <summary>Adds the settings of the topics whose policy matters, and warns of those that are wrong or cannot be read.</summary>
    public List<TopicStanding> WithSettings(List<TopicStanding> topics, Action<string> warn)
    {
        if (IsEmbedded)
        {
            return topics;
        }

        List<(string Topic, Error Error)> failures = [];
        var read = topics.ConvertAll(topic => topic.Spec.PolicyMatters && topic.Partitions is not null && topic.WhyPassedOver is null ? topic with { Settings = SettingsOf(topic.Name, failures) } : topic);
        foreach (var alike in failures.GroupBy(failure => failure.Error.Code))
        {
            List<string> names = [.. alike.Select(failure => failure.Topic)];
            warn(alike.Key == ErrorCode.TopicAuthorizationFailed
                ? $"{MissingRights.OnTopics("DescribeConfigs", names)} So cleanup.policy is not checked."
                : $"The settings of {string.Join(", ", names)} could not be checked: {cluster.Scrub(alike.First().Error.Reason)}");
        }

        foreach (var warning in read.Select(topic => topic.PolicyWarning).OfType<string>())
        {
            warn(warning);
        }

        return read;
    }

    /// <summary>Why the topic could not be created. Null if it could. It is not.</summary>
    public string? WhyNotCreatable(TopicSpec topic) =>
        IsEmbedded ? null : new TopicCreation(requested => Create(requested, validateOnly: true)).Create([topic], _ => { }).GetValueOrDefault(topic.Name);

    /// <summary>Whether this user is known not to have the right to join the group. It does not join.</summary>
    public bool IsBarredFrom(string group) => !IsEmbedded && Ask(() =>
    {
        ConsumerGroupDescription found;
        try
        {
            var options = new DescribeConsumerGroupsOptions { RequestTimeout = 5 * Patience, IncludeAuthorizedOperations = true };
            found = admin.DescribeConsumerGroupsAsync([group], options).GetAwaiter().GetResult().ConsumerGroupDescriptions[0];
        }
        catch (DescribeConsumerGroupsException refusal)
        {
            found = refusal.Results.ConsumerGroupDescriptions[0];
        }

        return found.Error.Code == ErrorCode.GroupAuthorizationFailed || MissingRights.Among([AclOperation.Read], found.AuthorizedOperations).Count > 0;
    });

    /// <summary>On the embedded broker, asking creates the topic.</summary>
    public int? PartitionCount(string topic) => IsEmbedded
        ? Ask(() => admin.GetMetadata(topic, Patience)).Topics.Single() is { Error.IsError: false, Partitions.Count: > 0 and var count } ? count : null
        : Ask(() => Describe([topic])).Single() is { Error.IsError: false, Partitions.Count: > 0 and var described } ? described : null;

    public void Dispose() => admin.Dispose();

    private static TopicStanding Embedded(TopicSpec topic, int? partitions) =>
        new(topic, partitions, []) { Settings = new Dictionary<string, string> { ["cleanup.policy"] = topic.Compacted == true ? "compact" : "delete" } };

    private static ClusterUnavailableException NoLeader(string topic) => new($"The topic {topic} has no leader yet.");

    private List<TopicStanding> AwaitCreated(List<TopicStanding> found, Dictionary<string, string> refusals)
    {
        for (var attempt = 0; found.Find(topic => topic.IsAbsent && !refusals.ContainsKey(topic.Name)) is { } awaited; attempt++)
        {
            if (attempt == 30)
            {
                throw NoLeader(awaited.Name);
            }

            Thread.Sleep(100);
            found = Survey(found.ConvertAll(topic => topic.Spec));
        }

        return found;
    }

    private List<TopicDescription> Describe(IEnumerable<string> topics)
    {
        try
        {
            var options = new DescribeTopicsOptions { RequestTimeout = Patience, IncludeAuthorizedOperations = true };
            return admin.DescribeTopicsAsync(TopicCollection.OfTopicNames(topics), options).GetAwaiter().GetResult().TopicDescriptions;
        }
        catch (DescribeTopicsException partly)
        {
            return partly.Results.TopicDescriptions;
        }
    }

    private Dictionary<string, Error> Create(List<TopicSpecification> topics) => Create(topics, validateOnly: false);

    private Dictionary<string, Error> Create(List<TopicSpecification> topics, bool validateOnly) => Ask(() =>
    {
        try
        {
            admin.CreateTopicsAsync(topics, new() { RequestTimeout = 4 * Patience, OperationTimeout = 3 * Patience, ValidateOnly = validateOnly }).GetAwaiter().GetResult();
            return [];
        }
        catch (CreateTopicsException refusal)
        {
            return refusal.Results.ToDictionary(result => result.Topic, result => result.Error);
        }
    });

    private Dictionary<string, string>? SettingsOf(string topic, List<(string, Error)> failures)
    {
        try
        {
            ConfigResource[] resource = [new() { Type = ResourceType.Topic, Name = topic }];
            var entries = admin.DescribeConfigsAsync(resource, new() { RequestTimeout = Patience }).GetAwaiter().GetResult()[0].Entries;
            return entries.ToDictionary(entry => entry.Key, entry => entry.Value.Value);
        }
        catch (KafkaException error)
        {
            failures.Add((topic, error is DescribeConfigsException { Results: [var result] } ? result.Error : error.Error));
            return null;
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
