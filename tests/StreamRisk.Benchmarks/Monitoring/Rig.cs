using System.Diagnostics;
using Microsoft.Extensions.Logging;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Kafka.Embedded;
using StreamRisk.Monitor;
using StreamRisk.Monitor.Boards;
using StreamRisk.Monitor.Cluster;
using StreamRisk.Monitor.Events;
using StreamRisk.Monitor.Hosting;
using StreamRisk.Monitor.Publishing;
using StreamRisk.Monitor.Readiness;

namespace StreamRisk.Benchmarks.Monitoring;

/// <summary>An embedded broker with a publisher, on which monitors can be started.</summary>
internal sealed class Rig : IDisposable
{
    private readonly EmbeddedBroker broker = new();
    private readonly ClusterAdmin admin;
    private readonly Workload load;

    public Rig(Workload load, int partitions = 4)
    {
        broker.CreateTopic("ticks", partitions);
        (this.load, Cluster) = (load, new(broker.Address));
        admin = new(Cluster);
    }

    public KafkaCluster Cluster { get; }

    public static void Until(Func<bool> condition)
    {
        if (!SpinWait.SpinUntil(() => condition() || Sleep(), TimeSpan.FromMinutes(10)))
        {
            throw new TimeoutException("The monitor did not get there.");
        }
    }

    public static void Stop(MonitorHost host) => host.DisposeAsync().AsTask().GetAwaiter().GetResult();

    public TickPublisher Publisher() => new(Cluster, admin, "ticks", Topology.BarGroupOf("streamrisk"), load.Symbols, Console.Error.WriteLine, default);

    public MonitorHost Start(Action<CommittedEvents>? observe = null, string group = "streamrisk")
    {
        var settings = load.Settings with { Kafka = load.Settings.Kafka with { Bootstrap = broker.Address, Group = group } };
        var host = new MonitorHost(settings, new(HttpAddress.Parse("127.0.0.1:0"), LogLevel: LogLevel.Error));
        observe?.Invoke(host.Get<CommittedEvents>());
        host.StartAsync().GetAwaiter().GetResult();
        return host;
    }

    /// <summary>The <c>streamrisk</c> command, in a process of its own.</summary>
    public Process StartProcess()
    {
        string[] args = [Path.Combine(AppContext.BaseDirectory, "streamrisk.dll"), "run", "--config", load.Config, "--bootstrap", broker.Address, "--http", "127.0.0.1:0"];
        var process = Process.Start(new ProcessStartInfo("dotnet", args) { RedirectStandardError = true })!;
        process.BeginErrorReadLine();
        return process;
    }

    public MonitorHost StartWarm(Action<CommittedEvents>? observe = null)
    {
        var host = Start(observe);
        Until(() => host.Get<Board>()["u"]?.ForecastAt is not null && host.Get<MonitorHealth>().Problem is null);
        return host;
    }

    public void Dispose()
    {
        admin.Dispose();
        broker.Dispose();
    }

    private static bool Sleep()
    {
        Thread.Sleep(5);
        return false;
    }
}
