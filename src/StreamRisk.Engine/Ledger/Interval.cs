using StreamRisk.Engine.Factors;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Engine.Ledger;

/// <summary>The P&amp;L of lines from a close to a later time. Each lot earns from the mark at which it was taken on.</summary>
/// <param name="to">The time of the prices at its end.</param>
/// <param name="through">The last change that counts.</param>
internal sealed class Interval(Market market, Instruments instruments, DateTime from, DateTime to, Moment through)
{
    private readonly Ends?[] ends = new Ends?[market.Factors.Count];

    /// <summary>Of the position held at the start.</summary>
    public Tally Held(Account account, Line line)
    {
        var quantity = account.QuantityAfter(line, line.CountThrough(Moment.Through(from)));
        return quantity == 0 ? default : EndsOf(line) is { Comparable: true } known ? new(quantity * known.Gain(account)) : Tally.LeftOut;
    }

    /// <summary>With the trades on the way, each at the price of its moment.</summary>
    public Tally Earned(Account account, Line line)
    {
        var first = line.CountThrough(Moment.Through(from));
        var last = line.CountThrough(through);
        var quantity = account.QuantityAfter(line, first);
        if (quantity == 0 && first >= last)
        {
            return default;
        }

        if (EndsOf(line) is not { } known)
        {
            return account.QuantityAfter(line, last) == 0 ? default : Tally.LeftOut;
        }

        var earned = quantity == 0 ? 0 : quantity * known.Gain(account);
        for (var count = first + 1; count <= last; count++)
        {
            var traded = account.QuantityAfter(line, count) - quantity;
            quantity = account.QuantityAfter(line, count);
            earned += traded == 0 ? 0 : traded * GainOfTrade(account, line.Index, line.Changes[count - 1], known.To);
        }

        return new(earned);
    }

    /// <summary>Null while the symbol or one of its rates has had no price.</summary>
    public static Fill? FillAt(Market market, Instruments instruments, int symbol, DateTime time) =>
        market.Factors[symbol].TradedAt(time) is { } quoted && instruments.TradedRateAt(symbol, time) is > 0 and var rate ? new(quoted, rate) : null;

    private double GainOfTrade(Account account, int symbol, Change change, Mark end)
    {
        if ((change.Fill ?? FillAt(market, instruments, symbol, change.At.Time)) is not { } fill)
        {
            return double.NaN;
        }

        var adjustments = market.Factors[symbol].Adjustments;
        var mark = (change.Price is { } price ? adjustments.AdjustTraded(new(change.At.Time, price)) : adjustments.Adjust(fill.Quoted)) with { Rate = fill.Rate };
        var pricer = instruments.Listings[symbol].Pricer;
        return pricer.Gain(mark, end) / (account.Rebalanced ? pricer.Instrument.Exposure(mark) : 1);
    }

    /// <summary>Null for a symbol with no price at the end.</summary>
    private Ends? EndsOf(Line line)
    {
        if (line.Index < 0)
        {
            return null;
        }

        var known = ends[line.Index] ??= Measure(line.Index);
        return double.IsNaN(known.To.Price) ? null : known;
    }

    private Ends Measure(int symbol)
    {
        var start = instruments.OpeningAt(symbol, from);
        var end = instruments.MarkAt(symbol, to);
        var pricer = instruments.Listings[symbol].Pricer;
        var gain = pricer.Gain(start, end);
        return new(end, gain, gain / pricer.Instrument.Exposure(start), instruments.HadClosed(symbol, from));
    }

    /// <param name="Comparable">The symbol had a close of its own at the start.</param>
    private sealed record Ends(Mark To, double OfShare, double OfMoney, bool Comparable)
    {
        public double Gain(Account account) => account.Rebalanced ? OfMoney : OfShare;
    }
}
