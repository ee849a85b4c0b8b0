using System.CommandLine;
using StreamRisk.Configuration;
using StreamRisk.Configuration.Coverage;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData;
using StreamRisk.Monitor.Checks;

namespace StreamRisk.Commands;

internal sealed class CheckCommand : Command
{
    /// <summary>Holidays that run out sooner than this are warned of.</summary>
    private static readonly TimeSpan Notice = TimeSpan.FromDays(30);

    public CheckCommand() : base(
        "check", "Checks a configuration and the files that it names. Only with --connect does it reach Kafka.\nExample: streamrisk check --config streamrisk.yaml")
    {
        var config = new Option<string>("--config") { Required = true, HelpName = "file", Description = "The YAML configuration." };
        var connect = new Option<bool>("--connect") { Description = "Also try the connection, the rights and the topics, and show the latest ticks and positions. It writes nothing." };
        Options.Add(config);
        Options.Add(connect);
        SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(config);
            var settings = ConfigurationFile.Load(path);
            CheckFiles(path, settings);
            return parsed.GetValue(connect) ? CheckCluster(settings) : ExitStatus.Done;
        });
    }

    private static int CheckCluster(MonitorSettings settings)
    {
        var bootstrap = settings.Kafka.Bootstrap ?? throw new InputException("--connect needs kafka.bootstrap. Without it the monitor starts a broker of its own.");
        var problems = ClusterCheck.Run(settings, bootstrap, Console.Out, Console.Error);
        Console.WriteLine(problems == 0 ? "The monitor can run on this cluster." : $"Found {Prose.Count(problems, "problem")}.");
        return problems == 0 ? ExitStatus.Done : ExitStatus.Failed;
    }

    private static void CheckFiles(string path, MonitorSettings settings)
    {
        var now = TimeProvider.System.GetUtcNow().UtcDateTime;
        var holidays = settings.Universes.SelectMany(universe => universe.HolidayWarnings(now, now + Notice)).Distinct();
        foreach (var file in settings.Universes.SelectMany(universe => universe.PositionFiles).Distinct())
        {
            Console.Error.WriteLine(file);
        }

        foreach (var warning in settings.Warnings.Concat(holidays))
        {
            Console.Error.WriteLine($"Warning: {warning}");
        }

        var universes = settings.Universes.Select(universe => Describe(universe, History(universe, now))).ToList();
        Console.WriteLine($"{path} is valid.");
        var feeds = Prose.List(settings.Feeds.Select(feed => $"{feed.Topic} ({feed.Format})"));
        Console.WriteLine($"Kafka: {settings.Kafka.Bootstrap ?? "the embedded broker"}; ticks from {feeds}.");
        universes.ForEach(Console.WriteLine);
    }

    private static FileUse? History(ConfiguredUniverse universe, DateTime now)
    {
        var history = universe.TryHistory(Console.Error, now);
        var unquoted = InstrumentSummary.DerivedOf(universe.Settings).Where(each => each.Terms is OptionTerms { Volatility: null }).Select(each => each.Name).ToList();
        if (history?.File is { QuoteCount: 0 } file && unquoted.Count > 0)
        {
            var doubt = $"it has no quotes of options, so the volatility of {Prose.List(unquoted, 3)} has no history, and is unknown until a feed quotes one. "
                + "Add quotes, or give a volatility under instruments.";
            Console.Error.WriteLine($"Warning: {file.Request.Sentence(doubt)}");
        }

        return history;
    }

    private static string Describe(ConfiguredUniverse universe, FileUse? history)
    {
        var settings = universe.Settings;
        var summary = $"Universe {Prose.Clip(settings.Name)}: {Prose.Count(settings.Symbols.Count, "symbol")}, {Prose.Count(settings.Books.Count, "book")}, "
            + $"bars of {settings.Schedule.Length}, model {settings.Model.Name}, {(history is null ? "no history" : $"history of {Prose.Count(history.File.Count, "value")}")}.";
        var others = history?.File.Symbols.Except(settings.Symbols).ToList() ?? [];
        string[] unused = others.Count == 0 ? [] : [$"Not among its symbols, and so not used: {Prose.List(others, 10)}."];
        return string.Join($"{Environment.NewLine}  ", [summary, .. (history?.Symbols ?? []).Select(symbol => symbol.Describe()), .. unused, .. InstrumentSummary.Lines(settings)]);
    }
}
