using System.Net;
using StreamRisk.Contracts;
using StreamRisk.Kafka.Embedded;
using StreamRisk.Tests.Monitor;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Deployment;

/// <summary>Runs the commands of docker-compose.yml as processes, with a folder for the volume and loopback for the network.</summary>
public class ComposeRehearsalTests
{
    private static readonly Yaml Services = Yaml.File("docker-compose.yml")["services"];

    [Fact]
    public void The_services_come_up_in_order_and_pass_the_probes_of_compose_and_Kubernetes()
    {
        using var volume = new TempFolder();
        using var broker = new EmbeddedBroker();
        string[] Here(string service, IEnumerable<string> words, string http = "127.0.0.1:0") => [.. words.Select(word =>
            word.EndsWith(":8080", StringComparison.Ordinal) ? http
            : word.StartsWith("kafka:", StringComparison.Ordinal) ? broker.Address
            : word.StartsWith('/') ? word.Replace(MountPoint(service), volume.Root, StringComparison.Ordinal)
            : word)];
        string[] Command(string service) => Here(service, Services[service]["command"].Texts);

        Assert.Equal(0, Cli.Run(Command("history")).Status);
        File.AppendAllText(volume["config.yaml"], "\nhttp: { token: a-token-that-no-probe-sends }\n");
        using var monitor = new MonitorProcess(Command("monitor")).Ready();
        Assert.Equal(0, Cli.Run(Here("monitor", Services["monitor"]["healthcheck"]["test"].Texts[2..], new Uri(monitor.Url).Authority)).Status);
        var probes = Yaml.File("deploy/kubernetes/deployment.yml")["spec"]["template"]["spec"]["containers"][0].Everywhere("path").ToList();
        Assert.Equal([HttpStatusCode.OK, HttpStatusCode.OK, HttpStatusCode.OK], probes.Select(monitor.StatusOf));

        using var feed = new MonitorProcess(Command("feed"));
        using var forecasts = new TopicTail<Forecast>(broker.Address, "risk.forecasts");
        Assert.Equal("simulated", forecasts.Await(forecast => forecast.Kind == ForecastKinds.Bar && forecast.Pnl is < 0 or > 0 && forecast.Risk.Count > 0).Universe);
    }

    private static string MountPoint(string service) =>
        Services[service]["volumes"].Texts.Select(volume => volume.Split(':')).Single(mount => mount[0] == "market")[1];
}
