using StreamRisk.MarketData.Feeds.Batches;
using StreamRisk.MarketData.Feeds.Json;

namespace StreamRisk.MarketData.Feeds.Formats;

/// <summary>Hands the ticks of one message to the batch. A message that gives neither a tick nor a fault is ignored.</summary>
internal delegate void FeedFormat(JsonItem message, TickBatch batch);

internal static class FeedFormats
{
    public const string Default = "streamrisk";
    public const string Json = "json";
    public const string Avro = "avro";
    public const string JsonSchema = "json-schema";
    public const string Protobuf = "protobuf";

    private static readonly Dictionary<string, FeedFormat> Vendors = new()
    {
        ["alpaca"] = Alpaca.Read,
        ["binance"] = Binance.Read,
        ["coinbase"] = Coinbase.Read,
        ["finnhub"] = Finnhub.Read,
        ["kraken"] = Kraken.Read,
        ["polygon"] = Polygon.Read,
    };

    public static IReadOnlyList<string> Names { get; } = [Default, Json, Avro, JsonSchema, Protobuf, .. Vendors.Keys];

    public static bool TakesMapping(string name) => !Vendors.ContainsKey(name);

    public static bool NeedsRegistry(string name) => name is Avro or JsonSchema or Protobuf;

    public static FeedFormat Of(FeedSettings feed) => Vendors.GetValueOrDefault(feed.Format) ?? new Mapped(feed.Fields).Read;
}
