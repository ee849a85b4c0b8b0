using System.CommandLine;
using StreamRisk.Configuration;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Files;
using StreamRisk.Monitor.Hosting;
using StreamRisk.Monitor.Publishing;

namespace StreamRisk.Commands;

internal sealed class RunCommand : Command
{
    private const string Help = """
        Run the monitor, until Ctrl-C.
        Example: streamrisk run --config streamrisk.yaml --replay trades.csv.gz --speed 60
        """;

    private readonly Option<string> config = new("--config") { Required = true, HelpName = "file", Description = "The YAML configuration." };
    private readonly Option<string> replay = new("--replay") { HelpName = "file", Description = "Publish this file of ticks or prices to the monitor's topic." };
    private readonly Option<string> speed = FeedCommand.SpeedOption();
    private readonly Option<bool> exit = new("--exit") { Description = "Stop when the replay is done. Otherwise the topics and the page stay up." };
    private readonly Option<bool> simulated = new("--simulated") { Description = "Say on the page and in the status that the prices are made up." };
    private readonly MonitorCommandOptions monitor;
    private readonly FileOptions files;

    public RunCommand() : base("run", Help)
    {
        Options.Add(config);
        monitor = new(this);
        Array.ForEach<Option>([simulated, replay, speed, exit], Options.Add);
        files = new(this);
        SetAction((parsed, stop) => Task.Run(() => RunAsync(parsed, stop), stop));
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var settings = monitor.Apply(parsed, ConfigurationFile.Load(parsed.GetRequiredValue(config)));
        var (options, pace) = (monitor.Options(parsed) with { Simulated = parsed.GetValue(simulated) }, Speed.Parse(parsed.GetValue(speed)));
        var file = OpenReplay(parsed, settings);
        await using var host = new MonitorHost(settings, options);
        var player = file is null ? null : new Replay(host);
        var end = await host.RunAsync(
            async ending => player is not null && await player.RunAsync(file!, pace, Console.Out, ending) is var played && parsed.GetValue(exit) ? played : null, stop);
        return ExitStatus.Of(end);
    }

    private PriceFile? OpenReplay(ParseResult parsed, MonitorSettings settings)
    {
        if (parsed.GetValue(replay) is not { } path)
        {
            return parsed.GetValue(speed) is null && !parsed.GetValue(exit) ? null : throw new InputException("--speed and --exit go with --replay FILE.");
        }

        _ = Replay.TopicOf(settings);
        return FeedCommand.Open(files.Request(parsed, path), settings);
    }
}
