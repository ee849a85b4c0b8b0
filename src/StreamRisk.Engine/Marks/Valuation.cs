using StreamRisk.Engine.Derived;
using StreamRisk.Engine.Factors;
using StreamRisk.Pricing.Markets;
using StreamRisk.Pricing.Scenarios;

namespace StreamRisk.Engine.Marks;

/// <summary>One listing at one time. Amounts are for one original share, and NaN without a price.</summary>
/// <param name="Size">As <see cref="Pricer.Size"/>.</param>
/// <param name="Appraisal">Null for a symbol.</param>
internal sealed record Marked(Mark Mark, double Size, double Exposure, double Value, Appraisal? Appraisal)
{
    /// <summary>The amount of money that one unit of its size is.</summary>
    public double Money => Exposure / Size;
}

/// <summary>Every listing at one time. Each is marked when it is first asked for, so a valuation holds only until the next event.</summary>
internal sealed class Valuation(IReadOnlyList<Listing> listings, PricesAt prices)
{
    private readonly Marked?[] marked = new Marked?[listings.Count];

    /// <summary>The mark of what has no price.</summary>
    public static Mark Unknown { get; } = new(double.NaN);

    public PricesAt Prices => prices;

    public IReadOnlyList<Listing> Listings => listings;

    public Marked this[int symbol] => marked[symbol] ??= Of(listings[symbol], symbol, prices);

    public static Marked Of(Listing listing, int symbol, PricesAt prices)
    {
        var appraisal = listing.Derived?.At(prices);
        var own = appraisal is not null ? new Mark(appraisal.Price, Income: appraisal.Income)
            : symbol < prices.Market.Factors.Count && prices.Of(symbol) is { } print ? prices.Market.Factors[symbol].Adjustments.Adjust(print)
            : Unknown;
        var mark = RateOf(listing, prices) is var rate && !double.IsNaN(rate + own.Price) ? own with { Rate = rate } : Unknown;
        var instrument = listing.Pricer.Instrument;
        return new(mark, double.IsNaN(mark.Price) ? double.NaN : listing.Pricer.Size(mark), instrument.Exposure(mark), instrument.Value(mark), appraisal);
    }

    /// <summary>The reporting currency for one unit of the listing's. NaN if that is unknown.</summary>
    public static double RateOf(Listing listing, PricesAt prices)
    {
        if (listing.Rates is not { } steps)
        {
            return double.NaN;
        }

        var rate = 1.0;
        foreach (var step in steps)
        {
            var price = prices.Of(step.Factor) is { Price: > 0 } print ? print.Price : double.NaN;
            rate *= step.Sign > 0 ? price : 1 / price;
        }

        return rate;
    }

    /// <summary>The factors whose prices its mark rests on.</summary>
    public int[] FactorsOf(int symbol) => this[symbol].Appraisal is { Price: not double.NaN } appraisal
        ? [.. appraisal.Factors, .. listings[symbol].Converters]
        : listings[symbol].Factors;

    /// <summary>The P&amp;L of one unit of size from now to a later valuation.</summary>
    public double GrowthTo(Valuation later, int symbol) => listings[symbol].Pricer.Gain(this[symbol].Mark, later[symbol].Mark) / this[symbol].Size;
}
