using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Marks;
using StreamRisk.Pricing.Markets;
using StreamRisk.Pricing.Scenarios;

namespace StreamRisk.Engine.Ledger;

/// <summary>The P&amp;L of lines from a close to a later time. Each lot earns from the mark at which it was taken on.</summary>
/// <param name="to">The time of the prices at its end.</param>
/// <param name="through">The last change that counts.</param>
internal sealed class Interval(Market market, Instruments instruments, DateTime from, DateTime to, Moment through)
{
    private readonly StrikeBases bases = new(market, instruments);
    private readonly Ends?[] ends = new Ends?[instruments.Listings.Count];

    /// <summary>Of the position held at the start.</summary>
    public Tally Held(Account account, Line line)
    {
        var count = line.CountThrough(Moment.Through(from));
        var quantity = account.QuantityAfter(line, count);
        return quantity == 0 ? default
            : HeldAnotherContract(line, count, count) ? new(double.NaN)
            : EndsOf(line) is { } known && known.Start == from && (double.IsFinite(known.OfShare) || !known.IsDerived)
                ? new(known.SharesOf(account, quantity, known.From) * known.OfShare)
            : Tally.LeftOut;
    }

    /// <summary>With the trades on the way, each at the price of its moment.</summary>
    public Tally Earned(Account account, Line line)
    {
        var last = line.CountThrough(through);
        if (EndsOf(line) is not { } known)
        {
            // What trades earned in a symbol that was since removed is no longer known.
            var wasTraded = line.Index < 0 && line.Changes.Any(change => change.Fill is not null && change.At.Time > from);
            return wasTraded ? new(double.NaN) : account.QuantityAfter(line, last) == 0 ? default : Tally.LeftOut;
        }

        if (HeldAnotherContract(line, line.CountThrough(Moment.Through(from)), last))
        {
            return new(double.NaN);
        }

        var earned = Earned(account, line, known, last);
        if (!known.IsDerived || !double.IsNaN(earned.Sum))
        {
            return earned;
        }

        // It was held before it had a price. Like a symbol, it then counts from its first close.
        var fromOpening = instruments.Derived.OpeningOf(line.Index) is { } opening && opening.Time > known.Start && opening.Time <= to
            ? Earned(account, line, new(known.Pricer, opening.Time, opening.Mark, known.To, IsDerived: true), last)
            : earned;
        return double.IsNaN(fromOpening.Sum) ? Tally.LeftOut : fromOpening;
    }

    private Tally Earned(Account account, Line line, Ends known, int last)
    {
        var first = line.CountThrough(Moment.Through(known.Start));
        var quantity = account.QuantityAfter(line, first);
        if (quantity == 0 && first >= last)
        {
            return default;
        }

        var shares = known.SharesOf(account, quantity, known.From);
        var earned = shares == 0 ? 0 : shares * known.OfShare;
        for (var count = first + 1; count <= last; count++)
        {
            var next = account.QuantityAfter(line, count);
            if (next != quantity)
            {
                var mark = MarkOfTrade(line.Index, line.Changes[count - 1]);
                var after = known.SharesOf(account, next, mark);
                earned += (after - shares) * known.Pricer.Gain(mark, known.To);
                quantity = next;
                shares = after;
            }
        }

        return new(earned);
    }

    /// <summary>Whether, after so many changes or more, it was of an option that has lost its name in a split, so that what it earned is unknown.</summary>
    private bool HeldAnotherContract(Line line, int fewest, int most) =>
        instruments.IsDerived(line.Index) && line.Changes.Take(Math.Max(fewest - 1, 0)..Math.Max(most, fewest)).Any(change => bases.IsOfAnotherContract(line.Index, change));

    private Mark MarkOfTrade(int symbol, Change change)
    {
        if ((change.Fill ?? Fills.At(market, instruments, symbol, change)) is not { } fill)
        {
            return Valuation.Unknown;
        }

        if (instruments.Listings[symbol].Derived is { } derived)
        {
            return derived.MarkOfTrade(new(market, change.At.Time), change.Price ?? fill.Quoted.Price, change.Counted ?? change.At.Time) with { Rate = fill.Rate };
        }

        var adjustments = market.Factors[symbol].Adjustments;
        return (change.Price is { } price ? adjustments.AdjustTraded(new(change.Counted ?? change.At.Time, price)) : adjustments.Adjust(fill.Quoted)) with { Rate = fill.Rate };
    }

    /// <summary>Null for a symbol that cannot be valued, or has had no close by the end.</summary>
    private Ends? EndsOf(Line line) => line.Index < 0 ? null : ends[line.Index] ??= Measure(line.Index);

    private Ends? Measure(int symbol)
    {
        var start = instruments.HadClosed(symbol, from) ? from : instruments.OpenedAt(symbol);
        return start <= to && instruments.MarkAt(symbol, to) is { Price: not double.NaN } end
            ? new(instruments.Listings[symbol].Pricer, start.Value, instruments.MarkAt(symbol, start.Value), end, instruments.IsDerived(symbol))
            : null;
    }

    /// <param name="Start">That of the interval, or the symbol's first close if that is later. Earlier changes are no trades, but make the position.</param>
    private sealed record Ends(Pricer Pricer, DateTime Start, Mark From, Mark To, bool IsDerived)
    {
        public double OfShare { get; } = Pricer.Gain(From, To);

        /// <summary>The original shares of a position that is taken on at this mark.</summary>
        public double SharesOf(Account account, double quantity, Mark mark) => !account.Rebalanced || quantity == 0 ? quantity
            : IsDerived && mark.Price == 0 ? 0
            : quantity / Pricer.Instrument.Exposure(mark);
    }
}
