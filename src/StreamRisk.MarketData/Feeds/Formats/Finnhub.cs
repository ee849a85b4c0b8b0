using StreamRisk.MarketData.Feeds.Batches;
using StreamRisk.MarketData.Feeds.Json;

namespace StreamRisk.MarketData.Feeds.Formats;

/// <summary>Finnhub's stream of trades.</summary>
internal static class Finnhub
{
    public static void Read(JsonItem message, TickBatch batch)
    {
        var type = message["type"u8];
        if (type.Is("trade"u8) && message["data"u8] is { Exists: true } trades)
        {
            foreach (var trade in trades)
            {
                batch.Sale(trade["s"u8], trade["t"u8], trade["p"u8], trade["v"u8], Conditions(trade["c"u8]));
            }
        }
        else if (!type.IsOneOf("ping error news pr"u8))
        {
            batch.RejectForeign("finnhub");
        }
    }

    private static SaleConditions Conditions(JsonItem codes)
    {
        var conditions = SaleConditions.Regular;
        foreach (var code in codes)
        {
            conditions |= code.Whole() switch
            {
                // Average price, cash, price variation, next day, prior reference, seller, contingent, derivatively priced.
                3 or 5 or 10 or 17 or 21 or 22 or 26 or 37 or 32 => SaleConditions.NoLastPrice,

                // Out of sequence, and one venue's own official close and open.
                9 or 25 or 30 or 16 or 20 => SaleConditions.NoLastPrice,
                12 => SaleConditions.OddLot,
                24 => SaleConditions.ExtendedHours,
                35 or 36 => SaleConditions.ClosingAuction,
                _ => SaleConditions.Regular,
            };
        }

        return conditions;
    }
}
