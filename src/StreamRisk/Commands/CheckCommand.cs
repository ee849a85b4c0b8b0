using System.CommandLine;
using StreamRisk.Configuration;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Files;

namespace StreamRisk.Commands;

internal sealed class CheckCommand : Command
{
    /// <summary>Holidays that run out sooner than this are warned of.</summary>
    private static readonly TimeSpan Notice = TimeSpan.FromDays(30);

    public CheckCommand() : base(
        "check", "Checks a configuration and the files that it names, and connects to nothing.\nExample: streamrisk check --config streamrisk.yaml")
    {
        var config = new Option<string>("--config") { Required = true, HelpName = "file", Description = "The YAML configuration." };
        Options.Add(config);
        SetAction(parsed => Run(parsed.GetRequiredValue(config)));
    }

    private static int Run(string path)
    {
        var settings = ConfigurationFile.Load(path);
        var now = TimeProvider.System.GetUtcNow().UtcDateTime;
        var holidays = settings.Universes.SelectMany(universe => universe.HolidayWarnings(now, now + Notice)).Distinct();
        foreach (var warning in settings.Warnings.Concat(holidays))
        {
            Console.Error.WriteLine($"Warning: {warning}");
        }

        var universes = settings.Universes.Select(universe => Describe(universe, universe.OpenHistory(Console.Error))).ToList();
        Console.WriteLine($"{path} is valid.");
        var feeds = Prose.List(settings.Feeds.Select(feed => $"{feed.Topic} ({feed.Format})"));
        Console.WriteLine($"Kafka: {settings.Kafka.Bootstrap ?? "the embedded broker"}; ticks from {feeds}.");
        universes.ForEach(Console.WriteLine);
        return ExitStatus.Done;
    }

    private static string Describe(ConfiguredUniverse universe, PriceFile? history)
    {
        var settings = universe.Settings;
        return $"Universe {Prose.Clip(settings.Name)}: {Prose.Count(settings.Symbols.Count, "symbol")}, {Prose.Count(settings.Books.Count, "book")}, "
            + $"bars of {settings.Schedule.Length}, model {settings.Model.Name}, {(history is null ? "no history" : $"history of {Prose.Count(history.Count, "value")}")}.";
    }
}
