using System.CommandLine;
using StreamRisk.Monitor;

namespace StreamRisk.Commands;

internal sealed class ProbeCommand : Command
{
    private const string Help = """
        Exit with 0 if a monitor is ready, and with 1 if not: a health check for images that have no curl.
        Example: streamrisk probe --http 127.0.0.1:8080
        """;

    private readonly Option<string> http = MonitorCommandOptions.HttpOption();

    public ProbeCommand() : base("probe", Help)
    {
        Options.Add(http);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var address = HttpAddress.Parse(parsed.GetRequiredValue(http));
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { Timeout = TimeSpan.FromSeconds(3) };
        try
        {
            using var response = await client.GetAsync($"http://{address}/readyz", stop);
            Console.WriteLine(await response.Content.ReadAsStringAsync(stop));
            return response.IsSuccessStatusCode ? ExitStatus.Done : ExitStatus.Failed;
        }
        catch (Exception error) when (error is HttpRequestException or TaskCanceledException)
        {
            Console.Error.WriteLine($"No monitor answers at {address}: {error.Message}");
            return ExitStatus.Failed;
        }
    }
}
