using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Markets;
using StreamRisk.Pricing.Scenarios;

namespace StreamRisk.Engine.Factors;

/// <summary>A factor that converts a currency: by multiplying if <paramref name="Sign"/> is 1, and by dividing if it is −1.</summary>
internal readonly record struct RateFactor(int Factor, int Sign);

/// <summary>A symbol as something to hold.</summary>
/// <param name="Rates">Null when nothing converts its currency, so that it cannot be valued.</param>
internal sealed record Listing(int Factor, Pricer Pricer, RateFactor[]? Rates)
{
    private readonly bool isHeldInItsCurrency = Pricer.ResponseAt(new(Price: 1)).ToRate != 0;

    /// <summary>Its own factor, and those that convert its currency.</summary>
    public int[] Factors { get; } = [Factor, .. (Rates ?? []).Select(rate => rate.Factor)];

    /// <summary>The factors whose move alone brings P&amp;L, and so whose trading time is its own. A future's rate only converts its gains.</summary>
    public ArraySegment<int> Drivers => new(Factors, 0, isHeldInItsCurrency ? Factors.Length : 1);
}

/// <summary>Marks each symbol of a universe, in the reporting currency, from its factors.</summary>
internal sealed class Instruments(UniverseSettings settings, Market market)
{
    /// <summary>The mark of what has no price.</summary>
    public static Mark Unknown { get; } = new(double.NaN);

    public IReadOnlyList<Listing> Listings { get; } =
    [
        .. settings.Symbols.Select(settings.Of).Select((symbol, index) => new Listing(
            index,
            new(symbol.Instrument, symbol.Moves, settings.Linear),
            symbol.Rates?.Select(step => new RateFactor(market.Symbols[step.Symbol], step.Inverted ? -1 : 1)).ToArray())),
    ];

    public Valuation At(DateTime time) => new(Listings, [.. Listings.Select(listing => MarkAt(listing.Factor, time))]);

    /// <summary>With this price for one factor.</summary>
    public Valuation Supposing(int factor, Print print, DateTime time) =>
        new(Listings, [.. Listings.Select(listing => MarkAt(listing.Factor, new Quotes(market, time, factor, print)))]);

    public Mark MarkAt(int symbol, DateTime time) => MarkAt(symbol, new Quotes(market, time));

    /// <summary>The first close by which the symbol and its rates had each had one. Null until then.</summary>
    public DateTime? OpenedAt(int symbol) =>
        HadClosed(symbol, DateTime.MaxValue) ? Listings[symbol].Factors.Max(factor => market.OpenedAt(market.Factors[factor])) : null;

    /// <summary>Whether the symbol and its rates had had a close by this time.</summary>
    public bool HadClosed(int symbol, DateTime time)
    {
        foreach (var factor in Listings[symbol].Factors)
        {
            if (!(market.Factors[factor].First <= time))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether a position in this symbol is carried at an old price or rate, or has none.</summary>
    public bool IsStale(int symbol, OpenBar? open) => Array.Exists(Listings[symbol].Factors, factor => market.IsStale(factor, open));

    /// <summary>The same at the last close, whatever has come since.</summary>
    public bool WasStaleAtClose(int symbol) => Array.Exists(Listings[symbol].Factors, market.WasStaleAtClose);

    private Mark MarkAt(int symbol, Quotes quotes)
    {
        var rate = RateAt(symbol, quotes);
        return quotes.Of(symbol) is { } print && !double.IsNaN(rate) ? market.Factors[symbol].Adjustments.Adjust(print) with { Rate = rate } : Unknown;
    }

    private double RateAt(int symbol, Quotes quotes)
    {
        if (Listings[symbol].Rates is not { } steps)
        {
            return double.NaN;
        }

        var rate = 1.0;
        foreach (var step in steps)
        {
            var price = quotes.Of(step.Factor) is { Price: > 0 } print ? print.Price : double.NaN;
            rate *= step.Sign > 0 ? price : 1 / price;
        }

        return rate;
    }

    /// <summary>The factors' prices at a time, of which one may be replaced.</summary>
    private readonly record struct Quotes(Market Market, DateTime Time, int? Replaced = null, Print Replacement = default)
    {
        public Print? Of(int factor) => factor == Replaced ? Replacement : Market.Factors[factor].PriceAt(Time);
    }
}
