using System.Text.RegularExpressions;
using StreamRisk.Configuration.Yaml;

namespace StreamRisk.Configuration;

internal static partial class KafkaSection
{
    private const string Servers = "bootstrap.servers";

    public static KafkaSettings Read(Setting? setting)
    {
        var usual = new KafkaSettings();
        if (setting is null)
        {
            return usual;
        }

        var kafka = setting.Section("bootstrap", "client", "token", "transactions", "compression", "group", "topics", "idleAfter", "stalledAfter");
        var client = kafka["client"] is { } properties ? Properties(properties) : [];
        var bootstrap = kafka["bootstrap"] is { } address ? Bootstrap(address with { Secret = true }) : null;
        if (client.Remove(Servers, out var servers) && bootstrap is not null)
        {
            throw kafka["client"]!.Error($"{Servers} is set twice. Keep kafka.bootstrap.");
        }

        var token = kafka["token"]?.Section("file", "command");
        if (token is not null && (token["file"] is null) == (token["command"] is null))
        {
            throw kafka["token"]!.Error("give either a file or a command.");
        }

        ClientRules.CheckGroupProtocol(kafka["client"], client);
        ClientRules.SettleTokens(kafka["client"], kafka["token"], client);
        return new()
        {
            Bootstrap = bootstrap ?? servers,
            Client = client,
            TokenFile = token?["file"]?.File(),
            TokenCommand = token?["command"] is { } command ? Command(command with { Secret = true }) : null,
            Transactions = kafka["transactions"]?.Flag() ?? usual.Transactions,
            Compression = kafka["compression"] is { } compression ? compression.Word() != "none" && compression.Flag() : usual.Compression,
            Group = kafka["group"] is { } group ? Name(group) : usual.Group,
            Topics = kafka["topics"] is { } topics ? Topics(topics) : usual.Topics,
            IdleAfter = kafka["idleAfter"]?.Duration(TimeSpan.FromMilliseconds(10), TimeSpan.FromHours(1), "10ms to 1h") ?? usual.IdleAfter,
            StalledAfter = kafka["stalledAfter"]?.Duration(TimeSpan.FromSeconds(1), TimeSpan.FromHours(1), "1s to 1h") ?? usual.StalledAfter,
        };
    }

    /// <summary>Settings that are passed to a client as they are. Any may be a secret.</summary>
    public static Dictionary<string, string> Properties(Setting setting) => (setting with { Secret = true }).Entries().ToDictionary(
        entry => entry.Name,
        entry => entry.IsEmpty
            ? throw entry.Error("a value is missing. Write \"name: value\", and put a value that holds a comma in quotes.")
            : entry.Text());

    /// <summary>A topic or a group.</summary>
    public static string Name(Setting setting) => LegalName().IsMatch(setting.Word())
        ? setting.Word()
        : throw setting.Error($"{setting.Shown} is no name for Kafka, which allows up to 200 letters, digits, dots, hyphens and underscores.");

    /// <summary>The names that no feed may have. The default one of the instruments topic gives way.</summary>
    public static string[] All(TopicNames topics)
    {
        string?[] names = [topics.Positions, topics.Actions, topics.Forecasts, topics.Breaches, topics.Models, topics.Rejects, topics.NamesInstruments ? topics.Instruments : null];
        return [.. names.OfType<string>()];
    }

    /// <summary>Without the instruments topic, if another topic has its default name.</summary>
    public static MonitorSettings SettleInstruments(MonitorSettings monitor)
    {
        var topics = monitor.Kafka.Topics;
        var isTaken = !topics.NamesInstruments && All(topics).Concat(monitor.Feeds.Select(feed => feed.Topic)).Contains(topics.Instruments);
        return isTaken ? monitor with { Kafka = monitor.Kafka with { Topics = topics with { Instruments = null } } } : monitor;
    }

    private static string Bootstrap(Setting setting)
    {
        var servers = string.Join(',', setting.Items().Select(item => item.Word())).Split(',', StringSplitOptions.TrimEntries);
        return Array.TrueForAll(servers, server => Address().IsMatch(server))
            ? string.Join(',', servers)
            : throw setting.Error("each broker must be written as host:port, as in broker-1:9092.");
    }

    private static List<string> Command(Setting setting)
    {
        List<string> words = setting.IsList ? setting.Items().ConvertAll(item => item.Text()) : [.. setting.Word().Split(' ', StringSplitOptions.RemoveEmptyEntries)];
        return words is [{ Length: > 0 }, ..] ? words : throw setting.Error("a program is expected, with its arguments, as in [get-token, --region, eu-west-1].");
    }

    private static TopicNames Topics(Setting setting)
    {
        if (setting.Entries().Find(entry => entry.Name == "ticks") is { } ticks)
        {
            throw ticks.Error("topics of ticks are named under feeds, as in \"feeds: [{ topic: prices }]\".");
        }

        var (topics, usual) = (setting.Section("positions", "actions", "instruments", "forecasts", "breaches", "models", "rejects"), new TopicNames());
        string Named(string key, string otherwise) => topics[key] is { } name ? Name(name) : otherwise;
        var names = new TopicNames
        {
            Positions = Named("positions", usual.Positions),
            Actions = Named("actions", usual.Actions),
            Instruments = Named("instruments", usual.Instruments!) is not "none" and var instruments ? instruments : null,
            NamesInstruments = topics["instruments"] is not null,
            Forecasts = Named("forecasts", usual.Forecasts),
            Breaches = Named("breaches", usual.Breaches),
            Models = Named("models", usual.Models),
            Rejects = Named("rejects", usual.Rejects),
        };
        return All(names).Distinct().Count() == All(names).Length ? names : throw setting.Error("each topic needs a name of its own.");
    }

    [GeneratedRegex(@"^(?!\.\.?$)[A-Za-z0-9._-]{1,200}$")]
    private static partial Regex LegalName();

    [GeneratedRegex(@"^([A-Za-z_]+://)?([\w.-]+|\[[0-9A-Fa-f:.]+\])(:[0-9]{1,5})?$")]
    private static partial Regex Address();
}
