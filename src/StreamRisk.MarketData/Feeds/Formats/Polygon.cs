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
            if (kind.Is("T"u8))
            {
                var price = item["p"u8];
                batch.Sale(symbol, time, price, item["s"u8], Conditions(item["c"u8]), Sales.IdOf(item["x"u8], item["i"u8], price));
            }
            else if (kind.Is("XT"u8))
            {
                // Here the conditions name the side.
                batch.Trade(symbol, time, item["p"u8]);
            }
            else if (kind.Is("Q"u8) || kind.Is("XQ"u8))
            {
                batch.Quote(symbol, time, item["bp"u8], item["ap"u8], TickKind.Continuous);
            }
            else if (kind.Is("C"u8))
            {
                batch.Quote(item["p"u8], time, item["b"u8], item["a"u8]);
            }
            else if (kind.Is("V"u8))
            {
                batch.Trade(item["T"u8], time, item["val"u8]);
            }
            else if (kind.IsOneOf("A AM XA XAS CA CAS"u8))
            {
                ReadAggregate(item, symbol, batch);
            }
            else if (!kind.Exists)
            {
                batch.RejectForeign("polygon");
            }
        }
    }

    // Those of currencies may state only their start.
    private static void ReadAggregate(JsonItem bar, JsonItem symbol, TickBatch batch)
    {
        if (bar["e"u8].Exists || !bar["s"u8].Exists)
        {
            batch.BarUntil(symbol, bar["e"u8], bar["c"u8]);
        }
        else
        {
            var length = bar["ev"u8].IsOneOf("AM XA CA"u8) ? TimeSpan.FromMinutes(1) : TimeSpan.FromSeconds(1);
            batch.Bar(symbol, bar["s"u8], length, bar["c"u8], sent: bar["s"u8]);
        }
    }

    // Those from 201 on are OPRA's, for options.
    private static SaleConditions Conditions(JsonItem codes)
    {
        var conditions = SaleConditions.Regular;
        foreach (var code in codes)
        {
            conditions |= code.Whole() switch
            {
                // Average price, cash, derivatively priced, next day, price variation, prior reference, seller, contingent.
                2 or 7 or 10 or 20 or 21 or 22 or 29 or 52 or 53 => SaleConditions.NoLastPrice,

                // Out of sequence, or as of an earlier time.
                5 or 13 or 32 or 33 or 46 or 47 or 48 or 202 or 206 => SaleConditions.NoLastPrice,

                // One venue's own official close and open, and what is marked as not eligible.
                15 or 16 or 42 or 43 => SaleConditions.NoLastPrice,
                44 or 49 or 54 or 201 or 203 or 205 or 207 => SaleConditions.Cancelled,
                37 => SaleConditions.OddLot,
                12 => SaleConditions.ExtendedHours,
                8 or 19 => SaleConditions.ClosingAuction,
                _ => SaleConditions.Regular,
            };
        }

        return conditions;
    }
}
