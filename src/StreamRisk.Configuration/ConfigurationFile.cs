using StreamRisk.Configuration.Yaml;
using StreamRisk.MarketData.Files.Positions;

namespace StreamRisk.Configuration;

/// <summary>Reads and checks the YAML configuration. Each error names the file, the line and the key.</summary>
internal static class ConfigurationFile
{
    private static readonly string[] Keys = ["universes", "kafka", "feeds", "positions", "schemaRegistry", "http", "workers"];

    /// <param name="positions">A table whose currencies and multipliers count as those of a book's positions file do.</param>
    public static MonitorSettings Load(string path, PositionTable? positions = null) => Load(path, Environment.GetEnvironmentVariable, positions);

    public static MonitorSettings Load(string path, Func<string, string?> environment, PositionTable? positions = null)
    {
        var origin = new SettingOrigin(path, environment, []);
        var listed = positions is null ? [] : PositionsFile.TermsOf(positions, origin.Warnings);
        return Read(origin, YamlFile.Read(path, origin.Warnings), listed);
    }

    /// <summary>Reads the text as if it stood in a file at this path.</summary>
    public static MonitorSettings Parse(string path, string text) => Read(new(path, Environment.GetEnvironmentVariable, []), YamlFile.Parse(path, text), []);

    private static MonitorSettings Read(SettingOrigin origin, Node node, List<InstrumentTerms> listed)
    {
        var whole = new Setting(origin, "", "", node.Line, node);

        // A lone universe may stand at the top, without a name.
        var names = whole.Entries().ConvertAll(entry => entry.Name);
        var lone = !names.Exists(name => Spelling.Match(name, ["universes"]) is not null)
            && names.Exists(name => Spelling.Match(name, UniverseSection.Keys) is not null);
        var root = whole.Section(lone ? [.. Keys, .. UniverseSection.Keys] : Keys);
        var universes = lone
            ? [UniverseSection.Read("default", root, listed)]
            : Universes(root.Required("universes", "{ us: { symbols: [SPY], bar: 1m, books: {} } }"), listed);

        var settings = new MonitorSettings { Universes = universes, Kafka = KafkaSection.Read(root["kafka"]), Warnings = origin.Warnings };
        settings = PositionFeedSection.Apply(root["positions"], root["schemaRegistry"], settings) with
        {
            Feeds = root["feeds"] is { } feeds ? FeedsSection.Read(feeds, root["schemaRegistry"], settings) : settings.Feeds,
            Http = root["http"] is { } http ? Http(http) : settings.Http,
            Workers = root["workers"]?.Whole(1, 1024) ?? settings.Workers,
        };
        return KafkaSection.SettleInstruments(settings);
    }

    private static List<ConfiguredUniverse> Universes(Setting setting, List<InstrumentTerms> listed) => setting.Entries() is { Count: > 0 } entries
        ? entries.ConvertAll(entry => UniverseSection.Read(entry.Name, entry.Section(UniverseSection.Keys), listed))
        : throw setting.Error("there must be at least one universe.");

    private static HttpSettings Http(Setting setting)
    {
        if (!setting.IsMapping)
        {
            throw setting.Error("keys such as token belong here. The address is set by the option --http HOST:PORT.");
        }

        var http = (setting with { Secret = true }).Section("token", "allowAnonymous", "allowedHosts", "advertise");
        return new()
        {
            Token = http["token"]?.Word(),
            AllowAnonymous = http["allowAnonymous"]?.Flag() ?? false,
            AllowedHosts = http["allowedHosts"]?.Items().ConvertAll(host => host.Word()) ?? [],
            Advertise = http["advertise"] is { } url ? FeedsSection.Url(url, url.Word()) : null,
        };
    }
}
