using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using StreamRisk.Commands;
using StreamRisk.Monitor;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Deployment;

/// <summary>Compose, the Dockerfile and the Kubernetes manifests name the same things as each other, and as the program.</summary>
public class ManifestTests
{
    private static readonly Yaml Services = Yaml.File("docker-compose.yml")["services"];
    private static readonly Yaml Prometheus = Yaml.File("deploy/prometheus/prometheus.yml");
    private static readonly Yaml Template = Yaml.File("deploy/kubernetes/deployment.yml")["spec"]["template"];
    private static readonly Yaml Pod = Template["spec"];
    private static readonly Yaml Container = Pod["containers"][0];
    private static readonly Yaml ConfigMap = Yaml.File("deploy/kubernetes/config.yml");
    private static readonly string[] Command = JsonSerializer.Deserialize<string[]>(Dockerfile("CMD"))!;
    private static readonly string Port = $"{HttpAddress.Parse(HttpAddress.Default).EndPoint.Port}";

    [Fact]
    public void Compose_and_Kubernetes_run_the_command_of_the_image()
    {
        Assert.Equal(Command, Container["args"].Texts);
        Assert.Equal(Command, Services["monitor"]["command"].Texts[..Command.Length]);
        Assert.Equal($"[\"{typeof(CommandLine).Assembly.GetName().Name}\"]", Dockerfile("ENTRYPOINT"));
    }

    [Fact]
    public void The_image_has_the_health_check_of_compose() =>
        Assert.Equal(Services["monitor"]["healthcheck"]["test"].Texts[1..], JsonSerializer.Deserialize<string[]>(Dockerfile("HEALTHCHECK").Split(" CMD ")[1]));

    [Fact]
    public void Everything_uses_the_default_port()
    {
        Assert.All([Option("--http"), Services["monitor"]["healthcheck"]["test"].Texts[^1]], address => Assert.EndsWith($":{Port}", address, StringComparison.Ordinal));
        Assert.Equal((Port, Port), (Dockerfile("EXPOSE"), Container["ports"][0]["containerPort"].Text));
        Assert.Equal([$"127.0.0.1:{Port}:{Port}"], Services["monitor"]["ports"].Texts);
        Assert.Contains($":{Port}\"", ConfigMap["data"].Values.Single().Text, StringComparison.Ordinal);
    }

    [Fact]
    public void The_image_runs_as_the_user_that_Kubernetes_names_who_is_not_root()
    {
        Assert.Equal($"{Pod["securityContext"]["runAsUser"].Text}:{Pod["securityContext"]["runAsGroup"].Text}", Dockerfile("USER"));
        Assert.NotEqual("0", Pod["securityContext"]["runAsUser"].Text);
    }

    [Fact]
    public void The_image_has_the_version_and_the_runtime_of_the_build()
    {
        var build = XDocument.Load(Repository.File("Directory.Build.props"));
        Assert.Equal($"streamrisk:{build.Descendants("Version").Single().Value}", Container["image"].Text);
        Assert.Contains($"/aspnet:{build.Descendants("TargetFramework").Single().Value["net".Length..]}.", Dockerfile("FROM"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_stop_is_given_more_time_than_the_program_takes() => Assert.All(
        [Pod["terminationGracePeriodSeconds"].Text, Services["monitor"]["stop_grace_period"].Text.TrimEnd('s')],
        seconds => Assert.True(int.Parse(seconds, CultureInfo.InvariantCulture) > CommandLine.StopTimeout.TotalSeconds));

    [Fact]
    public void Compose_pins_each_image_and_checks_its_health() => Assert.All(Services.Values.Where(service => service.Has("image")), service =>
    {
        Assert.Matches(@":v?\d+\.\d+\.\d+$", service["image"].Text);
        Assert.NotEmpty(service["healthcheck"]["test"].Texts);
    });

    [Fact]
    public void Compose_publishes_ports_on_loopback_only() =>
        Assert.All(
            Services.Values.Where(service => service.Has("ports")).SelectMany(service => service["ports"].Texts),
            port => Assert.StartsWith("127.0.0.1:", port, StringComparison.Ordinal));

    [Fact]
    public void Compose_has_no_default_for_a_secret() => Assert.All(
        [Services["monitor"]["environment"]["STREAMRISK_HTTP_TOKEN"].Text, Services["grafana"]["environment"]["GF_SECURITY_ADMIN_PASSWORD"].Text],
        secret => Assert.Matches(@"^\$\{\w+:\?[^}]+\}$", secret));

    [Fact]
    public void Each_file_that_a_service_is_told_to_read_is_mounted_there()
    {
        (string Service, string Path)[] reads =
        [
            ("prometheus", Services["prometheus"]["command"][0].Text.Split('=')[1]),
            ("prometheus", $"/etc/prometheus/{Prometheus["rule_files"][0].Text}"),
            ("alertmanager", Services["alertmanager"]["command"][0].Text.Split('=')[1]),
            ("grafana", Services["grafana"]["environment"]["GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH"].Text),
            ("grafana", $"{Yaml.File("grafana/provisioning/dashboards/streamrisk.yml").Everywhere("path").Single()}/desk.json"),
            ("grafana", "/etc/grafana/provisioning/dashboards/streamrisk.yml"),
            ("grafana", "/etc/grafana/provisioning/datasources/prometheus.yml"),
        ];
        Assert.All(reads, read => Assert.Contains(
            Services[read.Service]["volumes"].Texts.Select(volume => volume.Split(':')),
            mount => read.Path.StartsWith($"{mount[1]}/", StringComparison.Ordinal) && File.Exists(Repository.File(mount[0] + read.Path[mount[1].Length..]))));
    }

    [Fact]
    public void Prometheus_reads_the_token_that_the_monitor_gets()
    {
        var secret = Services["prometheus"]["secrets"][0].Text;
        Assert.Equal($"/run/secrets/{secret}", Prometheus.Everywhere("credentials_file").Single());
        Assert.Equal(Services["monitor"]["environment"].Keys.Single(), Yaml.File("docker-compose.yml")["secrets"][secret]["environment"].Text);
    }

    [Fact]
    public void Each_service_is_called_by_its_name_and_port()
    {
        string[] addresses =
        [
            Prometheus["scrape_configs"][0]["static_configs"][0]["targets"][0].Text,
            Prometheus["alerting"]["alertmanagers"][0]["static_configs"][0]["targets"][0].Text,
            new Uri(Yaml.File("grafana/provisioning/datasources/prometheus.yml").Everywhere("url").Single()).Authority,
        ];
        Assert.All(addresses.Select(address => address.Split(':')), address => Assert.Equal(address[1], Services[address[0]]["ports"][0].Text.Split(':')[^1]));
        Assert.Equal(addresses[0].Split(':')[0], Services["monitor"]["hostname"].Text);
    }

    [Theory]
    [InlineData("monitor")]
    [InlineData("feed")]
    public void Kafka_is_called_at_an_address_that_it_advertises(string service) => Assert.Contains(
        Services[service]["command"].Texts.SkipWhile(word => word != "--bootstrap").ElementAt(1),
        Services["kafka"]["environment"]["KAFKA_ADVERTISED_LISTENERS"].Text.Split(',').Select(listener => listener.Split("://")[1]));

    [Fact]
    public void The_token_is_in_the_variable_that_the_program_reads()
    {
        var variable = Services["monitor"]["environment"].Keys.Single();
        Assert.Contains(variable, Cli.Run("run", "--help").Out, StringComparison.Ordinal);
        Assert.Contains(variable, Container.Everywhere("name"));
    }

    [Fact]
    public void Kubernetes_mounts_the_configuration_where_the_command_reads_it()
    {
        var volume = Pod["volumes"].Values.Single(volume => volume.Has("configMap") && volume["configMap"]["name"].Text == ConfigMap["metadata"]["name"].Text);
        var mount = Container["volumeMounts"].Values.Single(mount => mount["name"].Text == volume["name"].Text);
        Assert.Equal(Option("--config"), $"{mount["mountPath"].Text}/{ConfigMap["data"].Keys.Single()}");
    }

    [Fact]
    public void The_Kubernetes_configuration_is_valid_with_the_variables_of_its_pod()
    {
        using var folder = new TempFolder();
        var variables = Container["env"].Values.Select(variable => variable["name"].Text).ToDictionary(name => name, name => name == "POD_IP" ? "127.0.0.1" : new('x', 32));
        var config = Regex.Replace(ConfigMap["data"].Values.Single().Text, @"\$\{(\w+)\}", match => variables[match.Groups[1].Value]);
        var result = Cli.Run("check", "--config", folder.Write("config.yaml", config));
        Assert.True(result.Status == 0, result.Error);
    }

    [Fact]
    public void Each_Kubernetes_selector_and_port_name_finds_the_pod()
    {
        var manifests = Directory.GetFiles(Repository.File("deploy/kubernetes")).SelectMany(Yaml.Documents).ToList();
        var label = Template["metadata"]["labels"];
        Assert.Equal([label.Values.Single().Text], manifests.SelectMany(manifest => manifest.Everywhere(label.Keys.Single())).Distinct());
        Assert.Equal([Container["ports"][0]["name"].Text], manifests.SelectMany(manifest => manifest.Everywhere("targetPort")).Concat(Container.Everywhere("port")).Distinct());
    }

    private static string Option(string name) => Command[Array.IndexOf(Command, name) + 1];

    private static string Dockerfile(string instruction) =>
        File.ReadLines(Repository.File("deploy/Dockerfile")).Last(line => line.StartsWith($"{instruction} ", StringComparison.Ordinal))[(instruction.Length + 1)..];
}
