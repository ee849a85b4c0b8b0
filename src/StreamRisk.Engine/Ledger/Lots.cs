using StreamRisk.Engine.Factors;

namespace StreamRisk.Engine.Ledger;

/// <summary>Merges trades without changing their P&amp;L, which is linear in each one's price and in its price times its rate.</summary>
internal static class Lots
{
    /// <summary>One purchase and one sale, at the mean prices. Null if a trade is still wanted by itself, or an action lies among them.</summary>
    /// <param name="before">The position before the trades, in original shares.</param>
    public static Change[]? Merge(double before, List<Change> trades, Adjustments adjustments)
    {
        var last = trades[^1];
        if (trades.Exists(trade => trade is not { Fill: not null, Checked: true, Counted: null })
            || adjustments.Adjust(new(trades[0].Fill!.Quoted.Time, 1)) != adjustments.AdjustTraded(new(last.At.Time, 1)))
        {
            return null;
        }

        var start = before * adjustments.SharesAt(last.At.Time);
        var lots = trades.Select((trade, i) => new Lot(trade.Quantity - (i == 0 ? start : trades[i - 1].Quantity), trade.Price ?? trade.Fill!.Quoted.Price, trade.Fill!.Rate)).ToList();
        var bought = lots.FindAll(lot => lot.Size > 0);
        return [AtMean(trades[^2] with { Quantity = start + bought.Sum(lot => lot.Size) }, bought), AtMean(last, lots.FindAll(lot => lot.Size < 0))];
    }

    private static Change AtMean(Change change, List<Lot> lots)
    {
        var cost = lots.Sum(lot => lot.Size * lot.Price);
        var rate = cost == 0 ? change.Fill!.Rate : lots.Sum(lot => lot.Size * lot.Price * lot.Rate) / cost;
        return lots.Count == 0 ? change : change with { Price = cost / lots.Sum(lot => lot.Size), Fill = change.Fill! with { Rate = rate } };
    }

    private readonly record struct Lot(double Size, double Price, double Rate);
}
