using Confluent.SchemaRegistry;
using StreamRisk.Configuration.Yaml;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData.Feeds.Formats;

namespace StreamRisk.Configuration;

internal static class FeedsSection
{
    /// <param name="registry">The schema registry of the feeds that name none.</param>
    public static List<FeedSettings> Read(Setting setting, Setting? registry, MonitorSettings monitor)
    {
        var taken = KafkaSection.All(monitor.Kafka.Topics).ToHashSet();
        var feeds = setting.Items().ConvertAll(item =>
        {
            var feed = item.IsMapping ? Feed(item, registry, monitor) : new(KafkaSection.Name(item));
            return taken.Add(feed.Topic) ? feed : throw item.Error("this topic is already in use. Each feed needs one of its own.");
        });
        return feeds.Count > 0 ? feeds : throw setting.Error("there must be at least one feed. Leave the key out to read the topic ticks.");
    }

    public static string Url(Setting setting, string text) => Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https"
        ? text
        : throw setting.Error("this must be a URL that begins with http:// or https://.");

    public static Dictionary<string, string> Conditions(Setting? when) => when?.Entries().ToDictionary(condition => condition.Name, condition => condition.Text()) ?? [];

    /// <summary>Each is for a symbol, a configured option or bond, or an OCC symbol.</summary>
    public static Dictionary<string, string> Aliases(Setting? aliases, MonitorSettings monitor)
    {
        var universes = monitor.Universes.Select(universe => universe.Settings).ToList();
        var names = universes.ConvertAll(universe => new InstrumentNames(universe));
        string Target(Setting alias) => names.Exists(each => each.Knows(alias.Word()))
            ? alias.Word()
            : throw alias.Error(Symbols.Unknown(universes.SelectMany(universe => universe.Symbols.Concat(universe.Derived.Keys)).ToHashSet(), alias.Word()));
        return aliases?.Entries().ToDictionary(alias => alias.Name, Target) ?? [];
    }

    private static FeedSettings Feed(Setting setting, Setting? registry, MonitorSettings monitor)
    {
        var feed = setting.Section("topic", "format", "fields", "aliases", "timeZone", "delay", "schemaRegistry");
        var format = feed["format"]?.OneOf(FeedFormats.Names) ?? FeedFormats.Default;
        if (feed["fields"] is { } needless && !FeedFormats.TakesMapping(format))
        {
            throw needless.Error($"the {format} format has fixed fields. To map your own, set format: json.");
        }

        if (feed["schemaRegistry"] is { } unused && !FeedFormats.NeedsRegistry(format))
        {
            throw unused.Error("only the formats avro, json-schema and protobuf use a schema registry.");
        }

        format = format == FeedFormats.Default && feed["fields"] is not null ? FeedFormats.Json : format;
        return new(KafkaSection.Name(feed.Required("topic", "ticks")), format)
        {
            Fields = feed["fields"] is { } fields ? Mapping(fields) : new(),
            Aliases = Aliases(feed["aliases"], monitor),
            Zone = feed["timeZone"]?.Zone(),
            Delay = feed["delay"]?.Duration(TimeSpan.Zero, TimeSpan.FromDays(1), "0 to 1d"),
            SchemaRegistry = FeedFormats.NeedsRegistry(format)
                ? Registry(feed["schemaRegistry"] ?? registry ?? feed.Required("schemaRegistry", "http://registry:8081"))
                : [],
        };
    }

    private static FieldMapping Mapping(Setting setting)
    {
        var fields = setting.Section("ticks", "symbol", "time", "price", "bid", "ask", "size", "when", "scale", "undefined", "barLength", "newestFirst");
        var usual = new FieldMapping();
        return new()
        {
            Ticks = fields["ticks"]?.Word(),
            Symbol = fields["symbol"]?.Word() ?? usual.Symbol,
            Time = fields["time"]?.Word(),
            Price = fields["price"]?.Word() ?? usual.Price,
            Bid = fields["bid"]?.Word() ?? usual.Bid,
            Ask = fields["ask"]?.Word() ?? usual.Ask,
            Size = fields["size"]?.Word() ?? usual.Size,
            When = Conditions(fields["when"]),
            Coding = new(fields["scale"]?.Positive() ?? 1, fields["undefined"]?.Items().ConvertAll(value => value.Text()) ?? []),
            BarLength = fields["barLength"]?.Duration(TimeSpan.FromSeconds(1), TimeSpan.FromDays(1), "1s to 1d"),
            NewestFirst = fields["newestFirst"]?.Flag(),
        };
    }

    public static Dictionary<string, string> Registry(Setting setting)
    {
        setting = setting with { Secret = true };
        var registry = setting.IsMapping ? setting.Section("url", "client") : null;
        var url = registry?.Required("url", "http://registry:8081") ?? setting;
        var client = registry?["client"] is { } properties ? KafkaSection.Properties(properties) : [];

        // Confluent's .NET client wants a prefix that its other clients, and their users, do without.
        var urls = string.Join(',', url.Items().Select(item => Url(item, item.Word())));
        var settings = new Dictionary<string, string> { ["schema.registry.url"] = urls };
        foreach (var (name, value) in client)
        {
            settings[name.StartsWith("schema.registry.", StringComparison.Ordinal) ? name : $"schema.registry.{name}"] = value;
        }

        try
        {
            using var trial = new CachedSchemaRegistryClient(settings);
            return settings;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The client's message may quote a secret.
            throw setting.Error(
                "the registry's client does not accept these settings. Check their names, and that basic.auth.user.info is user:password.");
        }
    }
}
