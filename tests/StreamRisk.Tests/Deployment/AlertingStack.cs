using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Deployment;

/// <summary>Real Prometheus and Alertmanager on the files of deploy/, with only the addresses and the intervals changed.</summary>
internal sealed partial class AlertingStack : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly List<Process> processes = [];
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly DateTimeOffset started = DateTimeOffset.UtcNow;

    public Webhook Webhook { get; } = new();

    public void Start(string monitor, string token)
    {
        var routing = Adapt("alertmanager/alertmanager.yml", ("127.0.0.1:5001", Webhook.Address), ("group_wait: 5s", "group_wait: 0s"), ("group_interval: 30s", "group_interval: 1s"));
        var alertmanager = Serve("prometheus-alertmanager", $"--config.file={routing}", $"--storage.path={folder["silences"]}", "--cluster.listen-address=");
        Adapt("prometheus/rules.yml");
        var scraping = Adapt(
            "prometheus/prometheus.yml",
            ("monitor:8080", monitor), ("alertmanager:9093", alertmanager), ("/run/secrets/streamrisk_token", folder.Write("token", token)), ("interval: 5s", "interval: 1s"));
        http.BaseAddress = new($"http://{Serve("prometheus", $"--config.file={scraping}", $"--storage.tsdb.path={folder["series"]}")}/api/v1/");
    }

    /// <summary>The series that have a finite value now or, with <paramref name="range"/>, had one since the start.</summary>
    public List<JsonNode> Query(string expression, bool range = false)
    {
        var period = range ? $"_range?start={started.ToUnixTimeSeconds()}&end={DateTimeOffset.UtcNow.ToUnixTimeSeconds() + 1}&step=1&" : "?";
        return [.. Get($"query{period}query={Uri.EscapeDataString(expression)}")?["result"]!.AsArray().OfType<JsonNode>().Where(HasNumber) ?? []];

        bool HasNumber(JsonNode series) => (range ? series["values"]!.AsArray() : (IEnumerable<JsonNode?>)[series["value"]])
            .Any(sample => double.TryParse((string)sample![1]!, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value));
    }

    /// <summary>Null while Prometheus is starting.</summary>
    public JsonNode? Get(string path)
    {
        using var response = http.Send(new(HttpMethod.Get, path));
        var body = new StreamReader(response.Content.ReadAsStream()).ReadToEnd();
        Assert.True(response.IsSuccessStatusCode || response.StatusCode == System.Net.HttpStatusCode.ServiceUnavailable, $"{Uri.UnescapeDataString(path)}: {body}");
        return response.IsSuccessStatusCode ? JsonNode.Parse(body)!["data"] : null;
    }

    public void Dispose()
    {
        foreach (var process in processes)
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }

        http.Dispose();
        Webhook.Dispose();
        folder.Dispose();
    }

    [GeneratedRegex("""msg="Listening on".* address=(127\.0\.0\.1:[1-9]\d*)""")]
    private static partial Regex Listening();

    private string Adapt(string file, params (string From, string To)[] changes)
    {
        var text = File.ReadAllText(Repository.File($"deploy/{file}"));
        foreach (var (from, to) in changes)
        {
            Assert.Contains(from, text, StringComparison.Ordinal);
            text = text.Replace(from, to, StringComparison.Ordinal);
        }

        return folder.Write(Path.GetFileName(file), text);
    }

    private string Serve(string program, params string[] args)
    {
        var (log, address) = (new ConcurrentQueue<string?>(), new TaskCompletionSource<string>());
        var process = Process.Start(new ProcessStartInfo(Repository.Program(program), [.. args, "--web.listen-address=127.0.0.1:0"]) { RedirectStandardError = true })!;
        processes.Add(process);
        process.ErrorDataReceived += (_, line) =>
        {
            log.Enqueue(line.Data);
            if (Listening().Match(line.Data ?? "") is { Success: true } match)
            {
                address.TrySetResult(match.Groups[1].Value);
            }
        };
        process.BeginErrorReadLine();
        Assert.True(address.Task.Wait(TimeSpan.FromMinutes(1)), string.Join('\n', log));
        return address.Task.Result;
    }
}
