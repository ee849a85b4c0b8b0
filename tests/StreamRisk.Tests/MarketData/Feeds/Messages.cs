using System.Text;
using StreamRisk.MarketData.Feeds;
using StreamRisk.MarketData.Feeds.Batches;
using StreamRisk.MarketData.Feeds.Formats;

namespace StreamRisk.Tests.MarketData.Feeds;

/// <summary>What a decoder made of a message, in a form that outlives the call.</summary>
internal sealed record Seen(List<(string Symbol, DateTime Time, double Price)> Ticks, int Unknown, List<FeedFault> Faults, bool Ignored);

internal static class Messages
{
    public static DateTime RecordTime { get; } = new(2024, 3, 5, 15, 0, 0, DateTimeKind.Utc);

    /// <summary>The instant 1709649000250 ms.</summary>
    public static DateTime TickTime { get; } = new(2024, 3, 5, 14, 30, 0, 250, DateTimeKind.Utc);

    public static SymbolTable Symbols { get; } = new(["ABC", "XYZ", "BTCUSDT", "ETH-USD", "BTC/USD", "7203", "Zürich"]);

    public static Seen Read(string message, string format = "streamrisk", string key = "") => new FeedSettings("ticks", format).Read(message, key);

    public static Seen Read(this FeedSettings feed, string message, string key = "")
    {
        using var decoder = FeedDecoder.For(feed, Symbols);
        return decoder.Read(Encoding.UTF8.GetBytes(message), key);
    }

    public static Seen Read(this FeedDecoder decoder, byte[] message, string key = "")
    {
        var decoded = decoder.Decode(Encoding.UTF8.GetBytes(key), message, RecordTime);
        return new([.. decoded.Ticks.Select(tick => (Symbols.Names[tick.Symbol], tick.Time, tick.Price))], decoded.Unknown,
            [.. decoded.Faults], decoded.Ignored);
    }
}
