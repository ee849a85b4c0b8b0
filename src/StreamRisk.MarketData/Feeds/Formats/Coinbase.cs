using StreamRisk.MarketData.Feeds.Batches;
using StreamRisk.MarketData.Feeds.Json;

namespace StreamRisk.MarketData.Feeds.Formats;

/// <summary>Coinbase's Exchange feed, whose messages have a type, and its Advanced Trade feed, whose messages have a channel.</summary>
internal static class Coinbase
{
    public static void Read(JsonItem message, TickBatch batch)
    {
        var (type, channel) = (message["type"u8], message["channel"u8]);
        if (type.Is("ticker"u8) || type.Is("match"u8) || type.Is("last_match"u8))
        {
            batch.Trade(message["product_id"u8], message["time"u8], message["price"u8]);
        }
        else if (channel.Is("ticker"u8) || channel.Is("ticker_batch"u8) || channel.Is("market_trades"u8))
        {
            foreach (var update in message["events"u8])
            {
                foreach (var tick in update["tickers"u8].Or(update["trades"u8]))
                {
                    batch.Trade(tick["product_id"u8], tick["time"u8].Or(message["timestamp"u8]), tick["price"u8]);
                }
            }
        }
        else if (!type.Or(channel).Exists)
        {
            batch.RejectForeign("coinbase");
        }
    }
}
