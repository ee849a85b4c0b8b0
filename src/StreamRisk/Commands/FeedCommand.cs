using System.CommandLine;
using Confluent.Kafka;
using StreamRisk.Configuration;
using StreamRisk.Kafka.Cluster;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Files;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.Monitor.Cluster;
using StreamRisk.Monitor.Publishing;

namespace StreamRisk.Commands;

internal sealed class FeedCommand : Command
{
    private const string Help = """
        Publish a file of ticks or prices to Kafka.
        Example: streamrisk feed trades.csv.gz --bootstrap 127.0.0.1:9092 --speed 60
        """;

    private readonly Argument<string> file = new("FILE") { Description = "A file of ticks or prices." };
    private readonly Option<string> bootstrap = new("--bootstrap") { HelpName = "ADDR", Description = "The Kafka cluster." };
    private readonly Option<string> topic = new("--topic") { HelpName = "T", Description = "Default: ticks." };
    private readonly Option<string> speed = SpeedOption();
    private readonly Option<string> config = new("--config") { HelpName = "file", Description = "Take the cluster, its credentials, the topic and the calendar from a configuration." };
    private readonly FileOptions files;

    public FeedCommand() : base("feed", Help)
    {
        Arguments.Add(file);
        Array.ForEach<Option>([bootstrap, topic, speed, config], Options.Add);
        files = new(this);
        SetAction((parsed, stop) => Task.Run(() => Run(parsed, stop), stop));
    }

    public static Option<string> SpeedOption() => new("--speed") { HelpName = "N|max", Description = "N times as fast as life, with pauses cut to 2 s. Default: max." };

    /// <summary>With a configuration, the file is read by the zone and calendar of its first universe.</summary>
    public static PriceFile Open(FileRequest request, MonitorSettings? settings)
    {
        List<string> known = [.. settings?.Universes.SelectMany(universe => universe.Settings.Symbols).Distinct() ?? []];
        List<string> absolute = [.. settings?.Universes.SelectMany(universe => universe.Absolute) ?? []];
        var options = new OptionNaming([.. settings?.Universes.Select(universe => universe.Settings) ?? []]);
        request = request with { Options = options };
        var opened = PriceFile.Open(settings is null ? request : settings.Universes[0].Apply(request) with { Known = known, Absolute = absolute });
        opened.Announce(Console.Error);
        if (request.Returns is not null)
        {
            Console.Error.WriteLine($"Warning: {request.Sentence("returns are published as an index from 100, so only a rebalanced book has its true value.")}");
        }

        var named = opened.Symbols.Concat(opened.Quotes().Select(quote => options.UnderlyingOf(quote.Symbol)));
        return known.Count == 0 || named.Intersect(known).Any() ? opened
            : throw request.Error($"it has none of the configured symbols, which are {Prose.List(known, 10)}. It has: {Prose.List(opened.Symbols)}.");
    }

    private int Run(ParseResult parsed, CancellationToken stop)
    {
        var settings = parsed.GetValue(config) is { } path ? ConfigurationFile.Load(path) : null;
        var kafka = settings?.Kafka ?? new();
        var address = parsed.GetValue(bootstrap) ?? kafka.Bootstrap ?? throw new InputException("Name the cluster with --bootstrap ADDR.");
        var cluster = KafkaClients.Cluster(address, kafka, KafkaClients.ToStandardError);
        var (target, pace) = (parsed.GetValue(topic) ?? (settings is null ? "ticks" : Replay.TopicOf(settings)), Speed.Parse(parsed.GetValue(speed)));
        var prices = Open(files.Request(parsed, parsed.GetRequiredValue(file)), settings);
        try
        {
            using var admin = KafkaClients.Admin(cluster);
            using var publisher = new TickPublisher(cluster, admin, target, Topology.BarGroupOf(kafka.Group), prices.Symbols, Console.Error.WriteLine, stop);
            using (var progress = new ProgressBar("Publishing"))
            {
                pace.Play(prices, publisher, count => progress.Report(Math.Min(1, (double)count / (prices.Count + prices.QuoteCount))), stop);
            }

            var quotes = prices.QuoteCount == 0 ? "" : $" and {Prose.Count(prices.QuoteCount, "quote")} of options";
            Console.WriteLine($"Published {Prose.Count(publisher.Count - prices.QuoteCount, "tick")}{quotes} to {target}.");
            return ExitStatus.Done;
        }
        catch (Exception error) when (error is ClusterUnavailableException or KafkaException)
        {
            Console.Error.WriteLine(cluster.Scrub(error.Message));
            return ExitStatus.Failed;
        }
    }
}
