using StreamRisk.MarketData.Feeds.Batches;
using StreamRisk.MarketData.Feeds.Json;

namespace StreamRisk.MarketData.Feeds.Formats;

/// <summary>What the conditions of a US trade say of its price, by the rules of CTA and UTP for the consolidated last sale.</summary>
[Flags]
internal enum SaleConditions
{
    Regular = 0,

    /// <summary>Not at the market, or not of its moment: an average price, a special settlement, a late report.</summary>
    NoLastPrice = 1,

    OddLot = 2,

    /// <summary>Form T.</summary>
    ExtendedHours = 4,

    ClosingAuction = 8,

    /// <summary>The report withdraws an earlier trade.</summary>
    Cancelled = 16,
}

internal static class Sales
{
    /// <summary>A closing auction's print sets the price, however small and however late it is.</summary>
    public static bool SetPrice(this SaleConditions conditions) =>
        !conditions.Has(SaleConditions.NoLastPrice | SaleConditions.Cancelled) && (conditions.Has(SaleConditions.ClosingAuction) || !conditions.Has(SaleConditions.OddLot));

    public static void Sale(this TickBatch batch, JsonItem symbol, JsonItem time, JsonItem price, JsonItem size, SaleConditions conditions, int id = 0)
    {
        if (conditions.Has(SaleConditions.Cancelled))
        {
            batch.Cancel(symbol, id);
        }
        else if (conditions.SetPrice())
        {
            batch.Trade(symbol, time, price, KindOf(conditions), id, size);
        }
        else
        {
            batch.PassOver(symbol);
        }
    }

    /// <summary>Tells a trade from its symbol's latest others, and is never 0. Each venue counts its own trades. One without a number goes by its price.</summary>
    public static int IdOf(JsonItem venue, JsonItem number, JsonItem price)
    {
        var hash = SymbolTable.Hash(venue.Text) * 31 + SymbolTable.Hash(number.Text.IsEmpty ? price.Text : number.Text);
        return hash == 0 ? 1 : (int)hash;
    }

    private static TickKind KindOf(SaleConditions conditions) =>
        conditions.Has(SaleConditions.ClosingAuction) ? TickKind.ClosingAuction
        : conditions.Has(SaleConditions.ExtendedHours) ? TickKind.ExtendedHours
        : TickKind.Plain;

    private static bool Has(this SaleConditions conditions, SaleConditions anyOf) => (conditions & anyOf) != 0;
}
