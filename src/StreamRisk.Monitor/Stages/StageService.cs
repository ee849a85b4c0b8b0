using Microsoft.Extensions.Hosting;
using StreamRisk.Kafka.Clients;
using StreamRisk.Kafka.Stages;
using StreamRisk.Monitor.Cluster;
using StreamRisk.Monitor.Readiness;

namespace StreamRisk.Monitor.Stages;

/// <summary>Stands between a stage and Kafka. Tests put faults there.</summary>
internal delegate IStageLog StageLogFilter(string stage, IStageLog log);

/// <param name="Create">Is called anew after each failure.</param>
internal sealed record StagePlan(string Group, IEnumerable<string> Topics, TimeSpan CommitEvery, bool Compresses, Func<IStage> Create);

/// <summary>Keeps one stage running on a thread of its own. After a failure, and when one of its topics appears, it starts over from what was committed, with new clients.</summary>
internal sealed class StageService(StagePlan plan, ClusterLink link, StageHealth monitor, StageLogFilter filter, TimeProvider time) : BackgroundService
{
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LastCommitWithin = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan BeyondItsTimeout = TimeSpan.FromSeconds(2);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await link.Prepared.WaitAsync(stoppingToken);
        await Task.Factory.StartNew(() => RunUntil(stoppingToken), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    private void RunUntil(CancellationToken stop)
    {
        using var abandon = new CancellationTokenSource();
        using var stopping = stop.Register(() => abandon.CancelAfter(LastCommitWithin));
        do
        {
            try
            {
                RunOnce(stop, abandon.Token);
            }
            catch (Exception error) when (error is not NotSupportedException)
            {
                monitor.Failed(link.Explain(error, plan.Group));
            }
        }
        while (!stop.WaitHandle.WaitOne(RetryAfter));
    }

    private void RunOnce(CancellationToken stop, CancellationToken abandon)
    {
        var appeared = link.TopicAppeared;
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop, plan.Topics.All(link.Partitions.ContainsKey) ? default : appeared);
        var stage = plan.Create();
        using var owned = stage as IDisposable;
        var group = new StageGroup(plan.Group, [.. plan.Topics.Where(link.Partitions.ContainsKey)], link.Embedded, plan.CommitEvery)
        {
            Compresses = plan.Compresses,
            Standing = link.StandingOf,
            Transactional = link.Transactional,
        };
        var kafka = filter(monitor.Name, new KafkaStageLog(link.Cluster, group, monitor, time, abandon));
        using var log = new ImpatientLog(kafka, link.Cluster.TransactionTimeout + BeyondItsTimeout, monitor);
        using var runner = new StageRunner(stage, log, monitor, plan.CommitEvery, time);
        runner.Run(ending.Token);
    }
}
