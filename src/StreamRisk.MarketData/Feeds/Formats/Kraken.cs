using StreamRisk.MarketData.Feeds.Batches;
using StreamRisk.MarketData.Feeds.Json;

namespace StreamRisk.MarketData.Feeds.Formats;

/// <summary>Kraken's spot stream: the objects of version 2, and the arrays of version 1.</summary>
internal static class Kraken
{
    private const int LongestCandleInMinutes = 21_600;

    public static void Read(JsonItem message, TickBatch batch)
    {
        var channel = message["channel"u8];
        var data = message["data"u8];
        if (channel.IsOneOf("trade ticker"u8) && data.Exists)
        {
            foreach (var tick in data)
            {
                batch.Trade(tick["symbol"u8], tick["timestamp"u8], tick["price"u8].Or(tick["last"u8]));
            }
        }
        else if (channel.Is("ohlc"u8) && data.Exists)
        {
            foreach (var candle in data)
            {
                ReadCandle(candle, message["timestamp"u8], batch);
            }
        }
        else if (message[3].Exists && !message[0].IsObject)
        {
            ReadVersion1(channel: message[2], pair: message[3], data: message[1], batch);
        }
        else if (!IsOtherNews(message))
        {
            batch.RejectForeign("kraken");
        }
    }

    private static bool IsOtherNews(JsonItem message) =>
        message["channel"u8].Is("heartbeat"u8)
        || (message["channel"u8].IsOneOf("status book level3 instrument executions balances"u8) && message["data"u8].Exists)
        || message["method"u8].IsOneOf("subscribe unsubscribe pong"u8)
        || message["event"u8].IsOneOf("heartbeat systemStatus subscriptionStatus pong error"u8);

    // A candle's own timestamp is its end, even while that lies ahead.
    private static void ReadCandle(JsonItem candle, JsonItem sent, TickBatch batch)
    {
        if (candle["interval"u8].Whole() is > 0 and <= LongestCandleInMinutes and var minutes && candle["interval_begin"u8] is { Exists: true } start)
        {
            batch.Bar(candle["symbol"u8], start, TimeSpan.FromMinutes(minutes), candle["close"u8], sent);
        }
        else
        {
            batch.BarUntil(candle["symbol"u8], candle["timestamp"u8], candle["close"u8], sent);
        }
    }

    private static void ReadVersion1(JsonItem channel, JsonItem pair, JsonItem data, TickBatch batch)
    {
        if (channel.Is("trade"u8))
        {
            foreach (var trade in data)
            {
                batch.Trade(pair, time: trade[2], price: trade[0]);
            }
        }
        else if (channel.Is("spread"u8))
        {
            batch.Quote(pair, time: data[2], bid: data[0], ask: data[1]);
        }
        else if (channel.Is("ticker"u8))
        {
            batch.Trade(pair, time: default, price: data["c"u8][0]);
        }
        else if (channel.Text.StartsWith("ohlc"u8))
        {
            batch.BarUntil(pair, end: data[1], close: data[5], sent: data[0]);
        }
        else if (!(channel.IsObject ? pair : channel).Text.StartsWith("book"u8))
        {
            // An update of both sides of a book has one element more.
            batch.RejectForeign("kraken");
        }
    }
}
