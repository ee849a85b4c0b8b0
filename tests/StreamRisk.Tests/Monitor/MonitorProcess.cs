using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using StreamRisk.Contracts;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Monitor;

/// <summary>A long-running <c>streamrisk</c> command, in a process of its own, and its HTTP server.</summary>
internal sealed partial class MonitorProcess : IDisposable
{
    private readonly Process process;
    private readonly ConcurrentQueue<string> output = new(), log = new();
    private readonly Lazy<HttpClient> http;

    public MonitorProcess(params string[] args)
    {
        process = Process.Start(new ProcessStartInfo("dotnet", [Cli.Assembly, .. args]) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        process.OutputDataReceived += (_, line) => output.Enqueue(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => log.Enqueue(line.Data ?? "");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        http = new(() => new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(Url) });
    }

    public string Out => string.Join('\n', output);

    public string Log => string.Join('\n', log);

    public string Url => Wait.For(() =>
    {
        Assert.False(process.HasExited, $"The process has ended: {Log}");
        return Address().Match($"{Log}\n{Out}") is { Success: true } found ? found.Value : null;
    }, "the monitor's address");

    public HttpClient Http => http.Value;

    public JsonElement Status => Get<JsonElement>("/api/status");

    /// <summary>Starts <c>run</c> on a free port.</summary>
    public static MonitorProcess Run(string config, params string[] more) => new(["run", "--config", config, "--http", "127.0.0.1:0", .. more]);

    public MonitorProcess Ready()
    {
        Wait.Until(() => StatusOf("/readyz") == HttpStatusCode.OK, $"readiness. {Log}");
        return this;
    }

    public HttpStatusCode StatusOf(string path) => Http.GetAsync(path).Result.StatusCode;

    public string Header(string path, string name) => Http.GetAsync(path).Result.Headers.GetValues(name).Single();

    public string Text(string path) => Http.GetStringAsync(path).Result;

    public T Get<T>(string path) => JsonSerializer.Deserialize<T>(Text(path), Wire.Json)!;

    public (HttpStatusCode Status, JsonElement Body) Post(string path, string json)
    {
        using var response = Http.PostAsync(path, new StringContent(json, null, "application/json")).Result;
        return (response.StatusCode, JsonElement.Parse(response.Content.ReadAsStringAsync().Result));
    }

    /// <summary>The value of the series written exactly so, labels and all. Null if there is none.</summary>
    public double? Metric(string series) =>
        Text("/metrics").Split('\n').FirstOrDefault(line => line.StartsWith(series + " ", StringComparison.Ordinal)) is { } found
            ? double.Parse(found[series.Length..], CultureInfo.InvariantCulture)
            : null;

    /// <summary>Sends SIGTERM, and gives the exit status.</summary>
    public int Stop()
    {
        Signal("TERM");
        return Exit();
    }

    public void Signal(string name)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signal to send to another process.");
        Cli.RunProgram("sh", "-c", $"kill -{name} {process.Id}");
    }

    public int Exit()
    {
        Wait.Until(() => process.HasExited, $"the process to end. {Log}");
        process.WaitForExit();
        return process.ExitCode;
    }

    /// <summary>Sends SIGKILL.</summary>
    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    [GeneratedRegex(@"http://127\.0\.0\.1:\d+")]
    private static partial Regex Address();
}
