using NodaTime;
using StreamRisk.MarketData.Feeds.Batches;
using StreamRisk.MarketData.Feeds.Json;

namespace StreamRisk.MarketData.Feeds.Formats;

/// <summary>A topic of ticks, and how to read its messages.</summary>
internal sealed record FeedSettings(string Topic, string Format = FeedFormats.Default)
{
    /// <summary>For the formats that take a mapping.</summary>
    public FieldMapping Fields { get; init; } = new();

    /// <summary>From the feed's name of a symbol to the universes' name.</summary>
    public IReadOnlyDictionary<string, string> Aliases { get; init; } = new Dictionary<string, string>();

    /// <summary>The zone of times that name none. Null: such times are rejected.</summary>
    public DateTimeZone? Zone { get; init; }

    /// <summary>How far its ticks are behind the clock. Null: that is inferred.</summary>
    public TimeSpan? Delay { get; init; }

    /// <summary>Passed to Confluent's Schema Registry client. May hold secrets.</summary>
    public IReadOnlyDictionary<string, string> SchemaRegistry { get; init; } = new Dictionary<string, string>();
}

/// <summary>
/// Where a message keeps its ticks. A path is names or indices joined by dots, and starts at the tick; after <c>$.</c> it
/// starts at the whole message.
/// </summary>
internal sealed record FieldMapping
{
    /// <summary>The path of a tick or of a list of ticks. Null: the message itself.</summary>
    public string? Ticks { get; init; }

    public string Symbol { get; init; } = "symbol";

    /// <summary>Null: <c>time</c> or <c>timestamp</c>, and without either the record's time.</summary>
    public string? Time { get; init; }

    public string Price { get; init; } = "price";

    public string Bid { get; init; } = "bid";

    public string Ask { get; init; } = "ask";

    public string Size { get; init; } = "size";

    /// <summary>Paths, and the text that each must hold, or <see cref="FieldPath.AnyValue"/>. Whatever differs is ignored.</summary>
    public IReadOnlyDictionary<string, string> When { get; init; } = new Dictionary<string, string>();

    public PriceCoding Coding { get; init; } = new();

    /// <summary>Set when each tick is the close of a bar of this length, and is stamped with its start.</summary>
    public TimeSpan? BarLength { get; init; }

    /// <summary>Whether lists begin with their latest tick. Null: their times tell.</summary>
    public bool? NewestFirst { get; init; }

    /// <summary>The names of the fields that a tick may lack.</summary>
    public IEnumerable<string> Optional => new[] { Time ?? "time", Time ?? "timestamp", Price, Bid, Ask }.Select(FieldPath.NameOf);
}
