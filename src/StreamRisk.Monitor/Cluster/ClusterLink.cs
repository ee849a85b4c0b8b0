using Confluent.Kafka;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using StreamRisk.Configuration;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Monitor.Readiness;

namespace StreamRisk.Monitor.Cluster;

/// <summary>Reaches the cluster, prepares its topics, and from then on asks each second whether it still answers.</summary>
internal sealed class ClusterLink(KafkaCluster cluster, ClusterAdmin admin, MonitorSettings settings, Topology topology, MonitorHealth health, ILogger<ClusterLink> log)
    : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);
    private readonly TaskCompletionSource prepared = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public KafkaCluster Cluster => cluster;

    /// <summary>The other properties hold once this has completed.</summary>
    public Task Prepared => prepared.Task;

    public bool Embedded { get; private set; }

    /// <summary>The partition count of each topic that existed at the start.</summary>
    public IReadOnlyDictionary<string, int> Partitions { get; private set; } = new Dictionary<string, int>();

    /// <summary>The partition count of each tick topic now.</summary>
    public IReadOnlyDictionary<string, int> FeedPartitions { get; private set; } = new Dictionary<string, int>();

    /// <summary>Null until the cluster has answered.</summary>
    public string? Delivery => !Prepared.IsCompleted ? null : Embedded ? "at-least-once" : "exactly-once";

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(() => Watch(stoppingToken), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Watch(CancellationToken stop)
    {
        do
        {
            try
            {
                Ask();
                health.BrokerAnswered();
            }
            catch (Exception error) when (error is ClusterUnavailableException or KafkaException)
            {
                health.BrokerFailed(error.Message);
            }
        }
        while (!stop.WaitHandle.WaitOne(Interval));
    }

    private void Ask()
    {
        if (!Prepared.IsCompleted)
        {
            (Embedded, Partitions) = (admin.IsEmbedded, admin.Ensure(topology.Topics, log.Doubtful));
        }

        FeedPartitions = settings.Feeds.ToDictionary(
            feed => feed.Topic, feed => admin.PartitionCount(feed.Topic) ?? throw new ClusterUnavailableException($"The topic {feed.Topic} is gone, or has no leader."));
        if (prepared.TrySetResult())
        {
            log.Connected(cluster.Bootstrap, Embedded ? "the embedded broker, not for production" : "with transactions", Delivery!);
        }
    }
}
