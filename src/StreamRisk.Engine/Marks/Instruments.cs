using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Engine.Marks;

/// <summary>Marks all that a universe can hold, in the reporting currency, from its factors.</summary>
internal sealed class Instruments
{
    private readonly Market market;
    private readonly List<Listing> listings;

    public Instruments(UniverseSettings settings, Market market, MarketTime clock, DerivedState? saved)
    {
        this.market = market;
        Time = clock;
        listings =
        [
            .. settings.Symbols.Select(settings.Of).Select((symbol, index) => new Listing(
                settings.Symbols[index], index, new(symbol.Instrument, symbol.Moves, settings.Linear), DerivedListings.Converters(symbol.Rates, market))),
        ];
        Derived = new(settings, market, clock, listings, saved);
    }

    public IReadOnlyList<Listing> Listings => listings;

    public DerivedListings Derived { get; }

    public MarketTime Time { get; }

    public string NameOf(int symbol) => listings[symbol].Name;

    public bool IsDerived(int symbol) => symbol >= market.Factors.Count;

    /// <summary>Whether it is a symbol, or an option or a bond whose terms are known, and name only what the universe has.</summary>
    public bool Knows(string name) => market.Symbols.ContainsKey(name) || Derived.CanPrice(name);

    /// <summary>Carries what was saved by the number of a listing.</summary>
    public SymbolMap MapFrom(IReadOnlyList<string> symbols, DerivedState? saved)
    {
        // Options and bonds keep their places after the factors, so those are their names here.
        IEnumerable<string> Named(IEnumerable<bool> inUse, string unused) => inUse.Select((isUsed, place) => $"\0{(isUsed ? "" : unused)}{place}");
        return new(
            [.. symbols, .. Named(saved?.Listings.Select(listing => listing is not null) ?? [], "gone")],
            [.. market.Factors.Select(factor => factor.Name), .. Named(listings.Skip(market.Factors.Count).Select(listing => listing.Derived is not null), "free")]);
    }

    public Valuation At(DateTime time) => new(listings, new(market, time));

    /// <summary>With this price for one factor.</summary>
    public Valuation Supposing(int factor, Print print, DateTime time) => new(listings, new(market, time, factor, print));

    public Mark MarkAt(int symbol, DateTime time) => Valuation.Of(listings[symbol], symbol, new(market, time)).Mark;

    /// <summary>The first close by which the symbol and its rates had each had one. Null until then.</summary>
    public DateTime? OpenedAt(int symbol)
    {
        DateTime? OpenedAt(int factor) => market.OpenedAt(market.Factors[factor]);
        return HadClosed(symbol, DateTime.MaxValue) ? listings[symbol].Converters.Select(OpenedAt).Append(OwnDrivers(symbol).Min(OpenedAt)).Max() : null;
    }

    /// <summary>Whether the symbol, or something that it is priced from, and each of its rates had had a close by this time.</summary>
    public bool HadClosed(int symbol, DateTime time)
    {
        foreach (var rate in listings[symbol].Rates ?? [])
        {
            if (!(market.Factors[rate.Factor].First <= time))
            {
                return false;
            }
        }

        return IsDerived(symbol) ? OwnDrivers(symbol).Any(factor => market.Factors[factor].First <= time) : market.Factors[symbol].First <= time;
    }

    private int[] OwnDrivers(int symbol) => IsDerived(symbol) ? listings[symbol].Derived?.Drivers ?? [] : [symbol];
}
