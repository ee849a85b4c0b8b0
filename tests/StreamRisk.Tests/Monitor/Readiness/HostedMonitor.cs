using System.Net;
using System.Text.Json;
using Microsoft.Extensions.Logging;
using StreamRisk.Configuration;
using StreamRisk.Contracts;
using StreamRisk.Monitor;
using StreamRisk.Monitor.Hosting;
using StreamRisk.Monitor.Stages;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Monitor.Readiness;

/// <summary>A monitor in this process, where a fault can be put between a stage and Kafka.</summary>
internal sealed class HostedMonitor : IDisposable
{
    private readonly MonitorHost host;
    private readonly HttpClient http;

    public HostedMonitor(string config, StageLogFilter? filter = null)
    {
        host = new(ConfigurationFile.Load(config), new(HttpAddress.Parse("127.0.0.1:0"), LogLevel: LogLevel.None), filter);
        host.StartAsync().GetAwaiter().GetResult();
        http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(host.Url) };
    }

    public HttpStatusCode StatusOf(string path) => http.GetAsync(path).Result.StatusCode;

    public string Text(string path) => http.GetAsync(path).Result.Content.ReadAsStringAsync().Result;

    public T Get<T>(string path) => JsonSerializer.Deserialize<T>(Text(path), Wire.Json)!;

    public HostedMonitor Ready()
    {
        Wait.Until(() => StatusOf("/readyz") == HttpStatusCode.OK, "readiness");
        return this;
    }

    /// <summary>Waits until readiness fails with these words, and holds the metrics of that moment to the real alert rules.</summary>
    public void AssertStalls(string words, string alert)
    {
        Wait.Until(() => Text("/readyz").Contains(words, StringComparison.Ordinal), $"/readyz to say \"{words}\"");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, StatusOf("/readyz"));
        AssertFires(alert);
    }

    /// <summary>The alert would fire if the metrics stayed as they are for five minutes.</summary>
    public void AssertFires(string alert)
    {
        var series = from line in Text("/metrics").Split('\n')
                     where line.StartsWith("streamrisk_", StringComparison.Ordinal) && line.EndsWith(" 0", StringComparison.Ordinal) | line.EndsWith(" 1", StringComparison.Ordinal)
                     select new { series = line[..^2], values = $"{line[^1]}+0x10" };
        var check = new { expr = $"group(ALERTS{{alertname=\"{alert}\",alertstate=\"firing\"}})", eval_time = "5m", exp_samples = new[] { new { labels = "{}", value = 1 } } };
        var test = new { rule_files = new[] { Repository.File("deploy/prometheus/rules.yml") }, tests = new[] { new { interval = "1m", input_series = series, promql_expr_test = new[] { check } } } };
        using var folder = new TempFolder();
        var result = Cli.RunProgram(Repository.Program("promtool"), "test", "rules", folder.Write("test.yml", JsonSerializer.Serialize(test)));
        Assert.True(result.Status == 0, result.Out + result.Error);
    }

    public void Dispose()
    {
        http.Dispose();
        host.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }
}
