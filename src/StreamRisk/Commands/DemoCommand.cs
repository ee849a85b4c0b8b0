using System.CommandLine;
using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using StreamRisk.Configuration;
using StreamRisk.Kafka.Cluster;
using StreamRisk.MarketData;
using StreamRisk.Monitor.Boards;
using StreamRisk.Monitor.Cluster;
using StreamRisk.Monitor.Events;
using StreamRisk.Monitor.Hosting;
using StreamRisk.Monitor.Publishing;
using StreamRisk.Monitor.Simulation;

namespace StreamRisk.Commands;

internal sealed class DemoCommand : Command
{
    private const string Help = """
        Run the embedded broker, a simulated market and the monitor, until Ctrl-C.
        Example: streamrisk demo --http 127.0.0.1:8080
        """;

    private readonly Option<string> write = new("--write") { HelpName = "DIR", Description = "Only write the demo's config.yaml, history.csv and closes.csv here." };
    private readonly Option<bool> feedOnly = new("--feed-only") { Description = "Only publish the simulated market, to the cluster at --bootstrap." };
    private readonly MonitorCommandOptions monitor;

    public DemoCommand() : base("demo", Help)
    {
        monitor = new(this);
        Array.ForEach<Option>([write, feedOnly], Options.Add);
        SetAction((parsed, stop) => Task.Run(() => RunAsync(parsed, stop), stop));
    }

    private static async Task PublishAsync(DemoMarket market, KafkaCluster cluster, CancellationToken stop)
    {
        using var admin = KafkaClients.Admin(cluster);
        while (!stop.IsCancellationRequested)
        {
            try
            {
                var group = Topology.BarGroupOf(new KafkaSettings().Group);
                using var publisher = new TickPublisher(cluster, admin, "ticks", group, DemoMarket.Symbols, Console.Error.WriteLine, stop);
                await market.PublishAsync(publisher, TimeProvider.System, stop);
            }
            catch (Exception error) when (error is ClusterUnavailableException or KafkaException)
            {
                await Console.Error.WriteLineAsync($"{error.Message} Trying again.");
                stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(2));
            }
            catch (OperationCanceledException)
            {
                return;
            }
        }
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var market = new DemoMarket(TimeProvider.System.GetUtcNow().UtcDateTime);
        if (parsed.GetValue(write) is { } target)
        {
            Console.WriteLine(market.Write(target));
            return ExitStatus.Done;
        }

        if (parsed.GetValue(feedOnly))
        {
            var cluster = new KafkaCluster(monitor.Bootstrap(parsed) ?? throw new InputException("--feed-only needs --bootstrap ADDR."));
            Console.WriteLine($"Publishing a SIMULATED market to {cluster.Bootstrap}.");
            await PublishAsync(market, cluster, stop);
            return ExitStatus.Done;
        }

        var folder = Directory.CreateTempSubdirectory("streamrisk-demo-");
        try
        {
            var settings = monitor.Apply(parsed, ConfigurationFile.Load(market.Write(folder.FullName)));
            await using var host = new MonitorHost(settings, monitor.Options(parsed) with { Simulated = true, LogLevel = LogLevel.Error });
            var (terminal, cluster) = (new DemoTerminal(host.Get<Board>(), host.Get<CommittedEvents>()), host.Get<KafkaCluster>());
            var end = await host.RunAsync(
                async ending =>
                {
                    await Task.WhenAll(Task.Run(() => PublishAsync(market, cluster, ending), ending), terminal.ShowAsync(host.Url, cluster.Bootstrap, ending));
                    return null;
                },
                stop);
            return ExitStatus.Of(end);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
