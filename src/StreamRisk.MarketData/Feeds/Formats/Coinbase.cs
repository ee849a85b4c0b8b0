using StreamRisk.MarketData.Feeds.Batches;
using StreamRisk.MarketData.Feeds.Json;

namespace StreamRisk.MarketData.Feeds.Formats;

/// <summary>Coinbase's Exchange feed, whose messages have a type, and its Advanced Trade feed, whose messages have a channel and events.</summary>
internal static class Coinbase
{
    private static readonly TimeSpan Candle = TimeSpan.FromMinutes(5);

    public static void Read(JsonItem message, TickBatch batch)
    {
        var type = message["type"u8];
        if (type.IsOneOf("ticker match last_match"u8))
        {
            batch.Trade(message["product_id"u8], message["time"u8], message["price"u8]);
        }
        else if (message["channel"u8] is { Exists: true } channel && message["events"u8] is { IsArray: true } events)
        {
            foreach (var update in events)
            {
                ReadEvent(channel, update, message["timestamp"u8], batch);
            }
        }
        else if (!(type.Exists && message["product_id"u8].Exists) && !type.IsOneOf("subscriptions heartbeat status error balance level3"u8))
        {
            batch.RejectForeign("coinbase");
        }
    }

    private static void ReadEvent(JsonItem channel, JsonItem update, JsonItem sent, TickBatch batch)
    {
        if (channel.Is("market_trades"u8))
        {
            ReadTrades(update["trades"u8], sent, batch);
        }
        else if (channel.IsOneOf("ticker ticker_batch"u8))
        {
            foreach (var ticker in update["tickers"u8])
            {
                batch.Trade(ticker["product_id"u8], ticker["time"u8].Or(sent), ticker["price"u8]);
            }
        }
        else if (channel.Is("candles"u8))
        {
            foreach (var candle in update["candles"u8])
            {
                batch.Bar(candle["product_id"u8], candle["start"u8], Candle, candle["close"u8], sent);
            }
        }
    }

    // The trades of one order share a time, and come newest first unless their ids rise.
    private static void ReadTrades(JsonItem trades, JsonItem sent, TickBatch batch)
    {
        var first = batch.Count;
        var rises = 0;
        JsonItem previous = default;
        foreach (var trade in trades)
        {
            batch.Trade(trade["product_id"u8], trade["time"u8].Or(sent), trade["price"u8]);
            if (previous["product_id"u8].Is(trade["product_id"u8].Text))
            {
                rises += trade["trade_id"u8].Whole() > previous["trade_id"u8].Whole() ? 1 : -1;
            }

            previous = trade;
        }

        if (rises <= 0)
        {
            batch.ReverseFrom(first);
        }
    }
}
