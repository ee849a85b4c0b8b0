using NodaTime;

namespace StreamRisk.MarketData.Feeds.Positions;

/// <summary>How to read the messages of the positions topic.</summary>
internal sealed record PositionFeed
{
    public PositionFields Fields { get; init; } = new();

    /// <summary>From the topic's name of a symbol to the universes' name.</summary>
    public IReadOnlyDictionary<string, string> Aliases { get; init; } = new Dictionary<string, string>();

    /// <summary>The zone of times that name none. Null: such times are rejected.</summary>
    public DateTimeZone? Zone { get; init; }

    /// <summary>Passed to Confluent's client. May hold secrets. Null when there is no registry.</summary>
    public IReadOnlyDictionary<string, string>? SchemaRegistry { get; init; }
}

/// <summary>The path of each field in a row. Null for one that is not read.</summary>
internal sealed record PositionFields
{
    public string Book { get; init; } = "book";

    public string Symbol { get; init; } = "symbol";

    public string Quantity { get; init; } = "quantity";

    public string? Time { get; init; } = "time";

    public string? Price { get; init; } = "price";

    /// <summary>True if the options that are gone were exercised or assigned.</summary>
    public string? Exercised { get; init; } = "exercised";

    public string? Universe { get; init; } = "universe";

    /// <summary>The first of them that a row has is its side.</summary>
    public IReadOnlyList<string> Sides { get; init; } = ["side", "direction", "position_side", "positionSide", "long_short", "longShort"];

    /// <summary>The configuration names the side, so it is the position's and not its last trade's.</summary>
    public bool SideIsStated { get; init; }

    /// <summary>True in a row that is gone.</summary>
    public string Deleted { get; init; } = "__deleted";

    /// <summary>Together they tell a row from all others of the topic. Empty: that is inferred.</summary>
    public IReadOnlyList<string> Id { get; init; } = [];

    /// <summary>Paths, and the text that each must hold. A row that differs is no position.</summary>
    public IReadOnlyDictionary<string, string> When { get; init; } = new Dictionary<string, string>();
}
