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
            ReadItem(item, batch);
        }
    }

    private static void ReadItem(JsonItem item, TickBatch batch)
    {
        var symbol = item["S"u8];
        switch (item["T"u8].Text)
        {
            case [(byte)'t']:
                var price = item["p"u8];
                batch.Sale(symbol, item["t"u8], price, item["s"u8], Conditions(item["c"u8], item), Sales.IdOf(item["x"u8], item["i"u8], price));
                break;
            case [(byte)'q']:
                batch.Quote(symbol, item["t"u8], item["bp"u8], item["ap"u8], TickKind.Continuous);
                break;
            case [(byte)'b' or (byte)'u']:
                // It is complete when it is sent, whatever its record's time says.
                batch.Bar(symbol, item["t"u8], TimeSpan.FromMinutes(1), item["c"u8], sent: item["t"u8]);
                break;
            case [(byte)'x']:
                batch.Cancel(symbol, Sales.IdOf(item["x"u8], item["i"u8], item["p"u8]));
                break;
            case [(byte)'c']:
                var corrected = Conditions(item["cc"u8], item).SetPrice() ? item["cp"u8] : default;
                batch.Cancel(symbol, Sales.IdOf(item["x"u8], item["oi"u8], item["op"u8]), corrected);
                break;
            case not [>= (byte)'a' and <= (byte)'z', ..]:
                batch.RejectForeign("alpaca");
                break;
        }
    }

    // The one letter of an option's trade is not in a list, and is of another alphabet.
    private static SaleConditions Conditions(JsonItem codes, JsonItem trade)
    {
        var conditions = SaleConditions.Regular;
        foreach (var code in codes.IsArray ? codes : default)
        {
            conditions |= (code.Text is [var letter] ? (char)letter : ' ') switch
            {
                // An average price on the tapes A and B, but a bunched trade on Nasdaq's.
                'B' when !trade["z"u8].IsOneOf("C O"u8) => SaleConditions.NoLastPrice,
                'C' or 'G' or 'H' or 'M' or 'N' or 'P' or 'Q' or 'R' or 'U' or 'V' or 'W' or 'Z' or '4' or '7' => SaleConditions.NoLastPrice,
                'I' => SaleConditions.OddLot,
                'T' => SaleConditions.ExtendedHours,
                '6' => SaleConditions.ClosingAuction,
                _ => SaleConditions.Regular,
            };
        }

        return conditions;
    }
}
