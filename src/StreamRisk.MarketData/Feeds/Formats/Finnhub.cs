using StreamRisk.MarketData.Feeds.Batches;
using StreamRisk.MarketData.Feeds.Json;

namespace StreamRisk.MarketData.Feeds.Formats;

/// <summary>Finnhub's stream of trades.</summary>
internal static class Finnhub
{
    public static void Read(JsonItem message, TickBatch batch)
    {
        var type = message["type"u8];
        if (!type.Exists || (type.Is("trade"u8) && !message["data"u8].Exists))
        {
            batch.RejectForeign("finnhub");
        }
        else if (type.Is("trade"u8))
        {
            foreach (var trade in message["data"u8])
            {
                batch.Trade(trade["s"u8], trade["t"u8], trade["p"u8]);
            }
        }
    }
}
