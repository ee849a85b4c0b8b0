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
                ReadTrade(item, symbol, sent, batch);
            }
            else if (kind.Is("24hrTicker"u8) || kind.Is("24hrMiniTicker"u8))
            {
                batch.Trade(symbol, sent, item["c"u8]);
            }
            else if (kind.Is("kline"u8))
            {
                var kline = item["k"u8];
                batch.BarUntil(symbol, kline["T"u8], kline["c"u8], sent);
            }
            else if (kind.Is("markPriceUpdate"u8))
            {
                // Here T is the time of the next funding.
                batch.Trade(symbol, sent, item["p"u8]);
            }
            else if (kind.Is("bookTicker"u8) || (!kind.Exists && item["u"u8].Exists && symbol.Exists))
            {
                batch.Quote(symbol, item["T"u8].Or(sent), item["b"u8], item["a"u8]);
            }
            else if (!(kind.Exists && sent.Exists) && !IsAnswer(item) && !item["lastUpdateId"u8].Exists)
            {
                batch.RejectForeign("binance");
            }
        }
    }

    // Liquidations against the insurance fund or by deleveraging are printed too, at prices far from the book's.
    private static void ReadTrade(JsonItem trade, JsonItem symbol, JsonItem sent, TickBatch batch)
    {
        if (trade["X"u8] is { Exists: true } origin && !origin.IsOneOf("MARKET RPI"u8))
        {
            batch.PassOver(symbol);
        }
        else
        {
            batch.Trade(symbol, trade["T"u8].Or(sent), trade["p"u8]);
        }
    }

    private static bool IsAnswer(JsonItem item)
    {
        var error = item["error"u8].Or(item);
        return (item["id"u8].IsWritten && item["result"u8].IsWritten) || (error["code"u8].Exists && error["msg"u8].Exists);
    }
}
