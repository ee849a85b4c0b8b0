using StreamRisk.MarketData.Feeds.Batches;
using StreamRisk.MarketData.Feeds.Json;

namespace StreamRisk.MarketData.Feeds.Formats;

/// <summary>Polygon's streams of stocks, options, currencies, crypto and indices. An aggregate is its close, at its end.</summary>
internal static class Polygon
{
    public static void Read(JsonItem message, TickBatch batch)
    {
        foreach (var item in message)
        {
            var kind = item["ev"u8];
            var (symbol, time) = (item["sym"u8].Or(item["pair"u8]), item["t"u8]);
            if (kind.Is("T"u8) || kind.Is("XT"u8))
            {
                batch.Trade(symbol, time, item["p"u8]);
            }
            else if (kind.Is("Q"u8) || kind.Is("XQ"u8))
            {
                batch.Quote(symbol, time, item["bp"u8], item["ap"u8]);
            }
            else if (kind.Is("C"u8))
            {
                batch.Quote(item["p"u8], time, item["b"u8], item["a"u8]);
            }
            else if (kind.Is("V"u8))
            {
                batch.Trade(item["T"u8], time, item["val"u8]);
            }
            else if (kind.Is("A"u8) || kind.Is("AM"u8) || kind.Is("XA"u8) || kind.Is("XAS"u8) || kind.Is("CA"u8) || kind.Is("CAS"u8))
            {
                batch.Trade(symbol, item["e"u8], item["c"u8]);
            }
            else if (!kind.Exists)
            {
                batch.RejectForeign("polygon");
            }
        }
    }
}
