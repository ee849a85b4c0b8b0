using StreamRisk.Configuration.Yaml;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData.Feeds.Formats;
using StreamRisk.MarketData.Feeds.Positions;

namespace StreamRisk.Configuration;

/// <summary>The top-level key <c>positions</c>: how the positions topic is read.</summary>
internal static class PositionFeedSection
{
    private const string None = "none";

    /// <param name="registry">The top-level one.</param>
    public static MonitorSettings Apply(Setting? setting, Setting? registry, MonitorSettings monitor)
    {
        var section = setting?.Section("format", "fields", "aliases", "timeZone", "schemaRegistry", "rows");
        registry = section?["schemaRegistry"] ?? registry;
        if (section?["format"] is { } format && FeedFormats.NeedsRegistry(format.OneOf(FeedFormats.Names.Where(FeedFormats.TakesMapping))))
        {
            registry ??= section.Required("schemaRegistry", "http://registry:8081");
        }

        var rows = section?["rows"]?.OneOf(["add", "latest"]) switch
        {
            null => SeveralRows.AreInDoubt,
            "add" => SeveralRows.AddUp,
            _ => SeveralRows.LatestCounts,
        };
        return monitor with
        {
            Universes = [.. monitor.Universes.Select(universe => universe with { Settings = universe.Settings with { SeveralRows = rows } })],
            Positions = new()
            {
                Fields = section?["fields"] is { } fields ? Mapping(fields) : new(),
                Aliases = FeedsSection.Aliases(section?["aliases"], monitor),
                Zone = section?["timeZone"]?.Zone(),
                SchemaRegistry = registry is null ? null : FeedsSection.Registry(registry),
            },
        };
    }

    private static PositionFields Mapping(Setting setting)
    {
        var fields = setting.Section("book", "symbol", "quantity", "side", "time", "price", "exercised", "universe", "id", "deleted", "when");
        var usual = new PositionFields();
        string? Optional(string key, string? otherwise) => (fields[key]?.Word() ?? otherwise) is not None and var path ? path : null;

        return new()
        {
            Book = fields["book"]?.Word() ?? usual.Book,
            Symbol = fields["symbol"]?.Word() ?? usual.Symbol,
            Quantity = fields["quantity"]?.Word() ?? usual.Quantity,
            Sides = fields["side"] is null ? usual.Sides : Optional("side", null) is { } side ? [side] : [],
            SideIsStated = Optional("side", null) is not null,
            Time = Optional("time", usual.Time),
            Price = Optional("price", usual.Price),
            Exercised = Optional("exercised", usual.Exercised),
            Universe = Optional("universe", usual.Universe),
            Id = fields["id"]?.Items().ConvertAll(path => path.Word()) ?? [],
            Deleted = fields["deleted"]?.Word() ?? usual.Deleted,
            When = FeedsSection.Conditions(fields["when"]),
        };
    }
}
