using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using StreamRisk.Configuration;
using StreamRisk.Kafka.Cluster;

namespace StreamRisk.Monitor.Readiness;

/// <summary>Whether the monitor can do its work.</summary>
internal sealed class MonitorHealth(MonitorSettings settings, KafkaCluster cluster, TimeProvider time, ILogger<MonitorHealth> log)
{
    private readonly ConcurrentBag<StageHealth> stages = [];
    private volatile string? brokerProblem = $"Connecting to Kafka at {cluster.Bootstrap}.";
    private volatile bool brokerFailing;

    public StallLimits Limits { get; } = new(settings.Kafka.StalledAfter, settings.Kafka.IdleAfter);

    public Alarms Alarms { get; } = new(log);

    public IEnumerable<StageHealth> Stages => stages.OrderBy(stage => stage.Name, StringComparer.Ordinal);

    /// <summary>By universe, what its next bar waits for.</summary>
    public IReadOnlyDictionary<string, BarHold> Holds { get; set; } = new Dictionary<string, BarHold>();

    /// <summary>Why the process should be replaced.</summary>
    public string? Fatal { get; set; }

    public bool BrokerUp => brokerProblem is null;

    /// <summary>Null when the monitor is ready.</summary>
    public string? Problem => brokerProblem ?? Stages.Select(stage => stage.Problem).Concat(Stalls.Select(stall => stall.Text)).FirstOrDefault(problem => problem is not null);

    /// <summary>All that has gone without progress for too long, causes before their effects.</summary>
    public IEnumerable<Stall> Stalls
    {
        get
        {
            var now = time.GetUtcNow().UtcDateTime;
            var stuck = from stage in Stages let problem = stage.Problem where stage.IsStuck && problem is not null select new Stall($"The {stage.Name} stage", problem);
            var unread = from partition in Stages.SelectMany(stage => stage.Partitions)
                         where partition.IsStalled(now, Limits)
                         select new Stall($"{partition.Partition}", $"{partition.Partition} is not being read. {partition.Cause}");
            var held = from hold in Holds where hold.Value.Stalled select new Stall($"The universe {hold.Key}", hold.Value.Describe(hold.Key));
            return stuck.Concat(unread).Concat(held);
        }
    }

    public StageHealth Stage(string name)
    {
        var stage = new StageHealth(name, Alarms, Limits, cluster, time, log);
        stages.Add(stage);
        return stage;
    }

    public void BrokerAnswered()
    {
        if (brokerFailing)
        {
            log.BrokerBack(cluster.Bootstrap);
        }

        brokerProblem = null;
        brokerFailing = false;
    }

    /// <param name="isNews">It is logged even if the last try failed too.</param>
    public void BrokerFailed(string problem, bool isNews = false)
    {
        if (!brokerFailing || isNews)
        {
            log.BrokerDown(cluster.Scrub(problem));
        }

        brokerProblem = cluster.Scrub(problem);
        brokerFailing = true;
    }
}

/// <param name="Subject">What has stopped.</param>
internal sealed record Stall(string Subject, string Text);
