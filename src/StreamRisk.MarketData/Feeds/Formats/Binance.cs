using StreamRisk.MarketData.Feeds.Batches;
using StreamRisk.MarketData.Feeds.Json;

namespace StreamRisk.MarketData.Feeds.Formats;

/// <summary>Binance's spot and futures streams, raw or combined.</summary>
internal static class Binance
{
    public static void Read(JsonItem message, TickBatch batch)
    {
        foreach (var item in message["data"u8].Or(message))
        {
            var kind = item["e"u8];
            var (symbol, sent) = (item["s"u8], item["E"u8]);
            if (kind.Is("trade"u8) || kind.Is("aggTrade"u8))
            {
                batch.Trade(symbol, item["T"u8].Or(sent), item["p"u8]);
            }
            else if (kind.Is("24hrTicker"u8) || kind.Is("24hrMiniTicker"u8))
            {
                batch.Trade(symbol, sent, item["c"u8]);
            }
            else if (kind.Is("kline"u8))
            {
                batch.Trade(symbol, sent, item["k"u8]["c"u8]);
            }
            else if (kind.Is("markPriceUpdate"u8))
            {
                // Here T is the time of the next funding.
                batch.Trade(symbol, sent, item["p"u8]);
            }
            else if (kind.Is("bookTicker"u8) || (!kind.Exists && item["u"u8].Exists))
            {
                batch.Quote(symbol, item["T"u8].Or(sent), item["b"u8], item["a"u8]);
            }
            else if (!kind.Or(item["id"u8]).Or(item["code"u8]).Or(item["error"u8]).Or(item["lastUpdateId"u8]).Exists)
            {
                batch.RejectForeign("binance");
            }
        }
    }
}
