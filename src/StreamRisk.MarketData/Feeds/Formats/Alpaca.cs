using StreamRisk.MarketData.Feeds.Batches;
using StreamRisk.MarketData.Feeds.Json;

namespace StreamRisk.MarketData.Feeds.Formats;

/// <summary>Alpaca's market data stream. A minute bar is stamped with its start; its close is a tick at its end.</summary>
internal static class Alpaca
{
    public static void Read(JsonItem message, TickBatch batch)
    {
        foreach (var item in message)
        {
            var (kind, symbol, time) = (item["T"u8], item["S"u8], item["t"u8]);
            if (kind.Is("t"u8))
            {
                batch.Trade(symbol, time, item["p"u8]);
            }
            else if (kind.Is("q"u8))
            {
                batch.Quote(symbol, time, item["bp"u8], item["ap"u8]);
            }
            else if (kind.Is("b"u8))
            {
                batch.Trade(symbol, time, item["c"u8], TimeSpan.FromMinutes(1));
            }
            else if (kind.Text is not [>= (byte)'a' and <= (byte)'z', ..])
            {
                batch.RejectForeign("alpaca");
            }
        }
    }
}
