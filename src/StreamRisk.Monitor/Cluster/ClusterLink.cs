using Confluent.Kafka;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using StreamRisk.Configuration;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Monitor.Readiness;

namespace StreamRisk.Monitor.Cluster;

/// <summary>Reaches the cluster and prepares its topics. From then on it asks whether the cluster answers, the rights hold and an absent topic has come.</summary>
internal sealed class ClusterLink(KafkaCluster cluster, ClusterAdmin admin, MonitorSettings settings, Topology topology, MonitorHealth health, ILogger<ClusterLink> log)
    : BackgroundService
{
    private const int AsksPerSurvey = 5;
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private readonly TaskCompletionSource prepared = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile Dictionary<string, TopicStanding> topics = [];
    private volatile Dictionary<string, TopicStanding> latest = [];
    private volatile CancellationTokenSource topicAppeared = new();
    private string? lacking;
    private long asks;

    public KafkaCluster Cluster => cluster;

    /// <summary>The other properties hold once this has completed.</summary>
    public Task Prepared => prepared.Task;

    public bool Embedded { get; private set; }

    public bool Transactional => settings.Kafka.Transactions && !Embedded;

    /// <summary>The partition count of each topic that exists, as it was first seen.</summary>
    public IReadOnlyDictionary<string, int> Partitions { get; private set; } = new Dictionary<string, int>();

    /// <summary>Is cancelled when <see cref="Partitions"/> has gained a topic, so take it first.</summary>
    public CancellationToken TopicAppeared => topicAppeared.Token;

    /// <summary>The partition count of each tick topic now.</summary>
    public IReadOnlyDictionary<string, int> FeedPartitions { get; private set; } = new Dictionary<string, int>();

    /// <summary>Null until the cluster has answered.</summary>
    public string? Delivery => !Prepared.IsCompleted ? null : Transactional ? "exactly-once" : "at-least-once";

    /// <summary>As it was last seen to exist.</summary>
    public TopicStanding? StandingOf(string topic) => latest.GetValueOrDefault(topic) ?? topics.GetValueOrDefault(topic);

    public bool MayBeCompacted(string topic) => topics[topic].MayBeCompacted;

    /// <summary>The error of a stage in this group or, if a right is missing, one that names it.</summary>
    public Exception Explain(Exception error, string group) =>
        error is KafkaException failure && MissingRights.Behind(failure.Error, group, () => MissingRights.On(TrySurvey())) is { } cause
            ? new KafkaException(new Error(failure.Error.Code, cause), error)
            : error;

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(() => Watch(stoppingToken), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Watch(CancellationToken stop)
    {
        do
        {
            try
            {
                Ask();
                lacking = null;
                health.BrokerAnswered();
            }
            catch (Exception error) when (error is ClusterUnavailableException or KafkaException)
            {
                Fail(error);
            }
        }
        while (!stop.WaitHandle.WaitOne(Interval));
    }

    // What is missing changes as rights are granted, and each change is logged.
    private void Fail(Exception error)
    {
        var before = lacking;
        lacking = error is ClusterNotSetUpException ? error.Message : null;
        health.BrokerFailed(error.Message, isNews: lacking is not null && lacking != before);
    }

    private void Ask()
    {
        if (!Prepared.IsCompleted)
        {
            Embedded = admin.IsEmbedded;
            Add(topology.Topics);
        }
        else if (!Embedded && (lacking is not null || ++asks % AsksPerSurvey == 0))
        {
            Review();
        }

        FeedPartitions = settings.Feeds.ToDictionary(feed => feed.Topic, feed => admin.PartitionCount(feed.Topic) ?? throw Unusable(feed.Topic));
        if (prepared.TrySetResult())
        {
            log.Connected(cluster.Bootstrap, Embedded ? "the embedded broker, not for production" : Transactional ? "with transactions" : "without transactions", Delivery!);
        }
    }

    private void Add(IReadOnlyList<TopicSpec> wanted)
    {
        topics = topics.Concat(admin.Ensure(wanted, log.Doubtful)).ToDictionary();
        Partitions = topics.ToDictionary(topic => topic.Key, topic => topic.Value.Partitions!.Value);
    }

    private void Review()
    {
        var found = TrySurvey();
        if (MissingRights.On(found) is { } missing)
        {
            throw new ClusterNotSetUpException(missing);
        }

        latest = found.Where(topic => topic.Partitions is not null).Concat(latest.Values).DistinctBy(topic => topic.Name).ToDictionary(topic => topic.Name);
        foreach (var topic in found.Where(topic => topic.IsUsable && !topics.ContainsKey(topic.Name)))
        {
            Add([topic.Spec]);
            log.TopicAppeared(topic.Name);
            Interlocked.Exchange(ref topicAppeared, new()).Cancel();
        }
    }

    private ClusterUnavailableException Unusable(string topic) =>
        MissingRights.On(TrySurvey()) is { } missing ? new ClusterNotSetUpException(missing) : new ClusterUnavailableException($"The topic {topic} is gone, or has no leader.");

    // The one broker that is asked may be away while the cluster works. A topic that is being read needs its rights, asked for or not.
    private List<TopicStanding> TrySurvey()
    {
        try
        {
            return admin.Survey([.. topology.Topics.Select(topic => topics.ContainsKey(topic.Name) ? topic with { IsUnasked = false } : topic)]);
        }
        catch (ClusterUnavailableException)
        {
            return [];
        }
    }
}
