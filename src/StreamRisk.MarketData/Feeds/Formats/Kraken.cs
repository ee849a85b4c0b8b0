using StreamRisk.MarketData.Feeds.Batches;
using StreamRisk.MarketData.Feeds.Json;

namespace StreamRisk.MarketData.Feeds.Formats;

/// <summary>Kraken's spot stream: the objects of version 2, and the arrays of version 1.</summary>
internal static class Kraken
{
    public static void Read(JsonItem message, TickBatch batch)
    {
        var channel = message["channel"u8];
        if (channel.Is("trade"u8) || channel.Is("ticker"u8))
        {
            foreach (var tick in message["data"u8])
            {
                batch.Trade(tick["symbol"u8], tick["timestamp"u8], tick["price"u8].Or(tick["last"u8]));
            }
        }
        else if (message[3].Exists && !message[0].IsObject)
        {
            ReadVersion1(channel: message[2], pair: message[3], data: message[1], batch);
        }
        else if (!channel.Or(message["method"u8]).Or(message["event"u8]).Exists)
        {
            batch.RejectForeign("kraken");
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
    }
}
