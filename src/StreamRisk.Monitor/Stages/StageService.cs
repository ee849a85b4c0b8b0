using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using StreamRisk.Kafka.Clients;
using StreamRisk.Kafka.Stages;
using StreamRisk.Monitor.Cluster;
using StreamRisk.Monitor.Readiness;

namespace StreamRisk.Monitor.Stages;

/// <summary>Keeps one stage running on a thread of its own. After a failure it starts over from what was committed.</summary>
internal sealed class StageService<TStage>(
    string name, string group, IEnumerable<string> topics, IServiceProvider services, Topology topology, ClusterLink link, MonitorHealth health, TimeProvider time)
    : BackgroundService where TStage : IStage
{
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LastCommitWithin = TimeSpan.FromSeconds(8);

    private readonly StageHealth monitor = health.Stage(name);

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
                monitor.Failed(error);
            }
        }
        while (!stop.WaitHandle.WaitOne(RetryAfter));
    }

    private void RunOnce(CancellationToken stop, CancellationToken abandon)
    {
        var stage = ActivatorUtilities.CreateInstance<TStage>(services);
        using var owned = stage as IDisposable;
        using var log = new KafkaStageLog(link.Cluster, new(group, [.. topics.Where(link.Partitions.ContainsKey)], link.Embedded, topology.CommitEvery), monitor, time, abandon);
        using var runner = new StageRunner(stage, log, monitor, topology.CommitEvery, time);
        runner.Run(stop);
    }
}
