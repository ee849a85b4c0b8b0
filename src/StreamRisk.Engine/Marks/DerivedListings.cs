using StreamRisk.Engine.Derived;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Options;
using StreamRisk.Engine.Rates;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Marks;

/// <summary>Gives each option and bond a number among the listings for as long as something refers to it. A number that falls free is used again.</summary>
internal sealed class DerivedListings
{
    private static readonly Listing Vacant = new("", derived: null, multiplier: 1, rates: null);

    private readonly UniverseSettings settings;
    private readonly Market market;
    private readonly MarketTime clock;
    private readonly RateSources rates;
    private readonly List<Listing> listings;
    private readonly Dictionary<string, int> numbers = [];
    private readonly Dictionary<int, ListingState> states = [];
    private readonly SortedSet<int> free = [];
    private bool mayLackSurface;

    /// <param name="listings">Those of the symbols. It adds its own.</param>
    public DerivedListings(UniverseSettings settings, Market market, MarketTime clock, List<Listing> listings, DerivedState? saved)
    {
        this.settings = settings;
        this.market = market;
        this.clock = clock;
        this.listings = listings;
        rates = new(settings, market, clock);
        Catalogue = new(settings, market, rates, saved?.Defined ?? new Dictionary<string, DerivedTerms?>());
        Quotes = new(market, clock, settings.Intraday?.Steps ?? settings.Schedule, Catalogue, saved?.Quotes ?? []);
        foreach (var state in saved?.Listings ?? [])
        {
            listings.Add(Vacant);
            if (state is null || !TryPut(listings.Count - 1, state))
            {
                free.Add(listings.Count - 1);
            }
        }
    }

    public Catalogue Catalogue { get; }

    public QuoteBoard Quotes { get; }

    public bool IsEmpty => listings.Count == market.Factors.Count;

    public bool IsFull => numbers.Count >= settings.MaxInstruments;

    /// <summary>In ascending order.</summary>
    public IEnumerable<int> Numbers => Places.Where(states.ContainsKey);

    /// <summary>The numbers after the factors, in use or not.</summary>
    private IEnumerable<int> Places => Enumerable.Range(market.Factors.Count, listings.Count - market.Factors.Count);

    /// <summary>Null if one of the steps is not among the symbols.</summary>
    public static RateFactor[]? Converters(IReadOnlyList<RateStep>? steps, Market market) => steps?.All(step => market.Symbols.ContainsKey(step.Symbol)) == true
        ? [.. steps.Select(step => new RateFactor(market.Symbols[step.Symbol], step.Inverted ? -1 : 1))]
        : null;

    public bool CanPrice(string name) =>
        Catalogue.OptionOf(name) is not null || (Catalogue.TermsOf(name) is BondTerms bond && rates.Curve(bond.Curve) is not null && rates.Of(bond.Spread) is not null);

    public int? Find(string name) => numbers.TryGetValue(Catalogue.KeyOf(name), out var number) ? number : null;

    /// <summary>Null if its terms are not known, or name something that the universe lacks, or if there is no room.</summary>
    /// <param name="basis">As for <see cref="ListingState.Basis"/>, if it is new.</param>
    public int? List(string name, DateTime? basis) => Find(name) ?? (IsFull ? null : Add(name, basis));

    /// <summary>As <see cref="List"/>, whether or not there is room.</summary>
    public int? Add(string name, DateTime? basis)
    {
        var number = free.Count > 0 ? free.Min : listings.Count;
        if (!TryPut(number, new(name, (Catalogue.TermsOf(name) as OptionTerms)?.Strike, basis)))
        {
            return null;
        }

        free.Remove(number);
        return number;
    }

    /// <summary>Frees the numbers of all but these.</summary>
    public void KeepOnly(IEnumerable<int> used)
    {
        foreach (var number in Places.Except(free).Except(used).ToList())
        {
            Remove(number);
        }
    }

    public void Remove(int number)
    {
        Vacate(number);
        free.Add(number);
        while (free.Remove(listings.Count - 1))
        {
            listings.RemoveAt(listings.Count - 1);
        }
    }

    /// <summary>After the catalogue's terms for a name have changed.</summary>
    public void Renew(string name)
    {
        Quotes.Rebind(Catalogue.KeyOf(name));
        if (Find(name) is { } number && !TryPut(number, states[number] with { Opening = null }))
        {
            Vacate(number);
        }
    }

    /// <param name="basis">As for <see cref="ListingState.Basis"/>.</param>
    public void Rebase(int number, DateTime? basis, bool isInDoubt) => TryPut(number, states[number] with { Basis = basis, IsInDoubt = isInDoubt, Opening = null });

    /// <summary>The first close at or after an option's expiry. Null until it has been noted.</summary>
    public DateTime? SettledAt(int number) => states[number].SettledAt;

    public void NoteSettled(int number, DateTime close) => states[number] = states[number] with { SettledAt = close };

    /// <summary>The underlyings of the listed options that need factors for their volatility, and have none.</summary>
    public List<string> MissingSurfaces()
    {
        var needed = mayLackSurface ? states.Values.Select(state => SurfaceFactors.NeededBy(Catalogue.TermsOf(state.Name))).OfType<string>() : [];
        mayLackSurface = false;
        return [.. needed.Distinct().Where(underlying => !market.Symbols.ContainsKey(SurfaceFactors.NearOf(underlying)))];
    }

    public Opening? OpeningOf(int number) => states[number].Opening;

    /// <summary>At a close, notes the marks of those that have their first.</summary>
    public void NoteOpenings(Valuation close)
    {
        foreach (var number in Numbers.Where(number => states[number].Opening is null && !double.IsNaN(close[number].Mark.Price)).ToList())
        {
            states[number] = states[number] with { Opening = new(close.Prices.Time, close[number].Mark) };
        }
    }

    /// <summary>Why a name that is held has no number. Null if nothing is known of it.</summary>
    public string? WhyUnlisted(string name) => Catalogue.TermsOf(name) switch
    {
        null => Catalogue.IsRefused(name) ? "Its terms were rejected. The rejects say why." : null,
        _ when Find(name) is not null => null,
        _ when IsFull => $"The universe has its limit of {settings.MaxInstruments} options and bonds. Raise maxInstruments.",
        _ => "Its terms name a symbol or a curve that the universe does not have.",
    };

    /// <summary>Null if there is nothing to save.</summary>
    public DerivedState? Save(IReadOnlyList<string> surfaces)
    {
        var state = new DerivedState(
            [.. Places.Select(states.GetValueOrDefault)], Catalogue.Save(), Quotes.Save(), surfaces);
        return state is { Listings: [], Defined.Count: 0, Quotes: [], Surfaces: [] } ? null : state;
    }

    /// <summary>Its number is not yet free, since a score may still refer to it.</summary>
    private void Vacate(int number)
    {
        if (states.Remove(number, out var state))
        {
            numbers.Remove(Catalogue.KeyOf(state.Name));
            Quotes.Release(Catalogue.KeyOf(state.Name));
            listings[number] = Vacant;
        }
    }

    private bool TryPut(int number, ListingState state)
    {
        // A strike that has been restated is in the shares of today.
        var strike = (Catalogue.TermsOf(state.Name) as OptionTerms)?.Strike;
        state = strike == state.Strike ? state : new(state.Name, strike, LatestPrice(state.Name) ?? state.Basis);
        if (Make(state) is not { } listing)
        {
            return false;
        }

        if (number == listings.Count)
        {
            listings.Add(listing);
        }

        listings[number] = listing;
        states[number] = state;
        numbers[Catalogue.KeyOf(state.Name)] = number;
        return true;
    }

    private DateTime? LatestPrice(string name) => Catalogue.OptionOf(name) is { } option ? market.Factors[option.Underlying].Tape.At(DateTime.MaxValue)?.Time : null;

    private Listing? Make(ListingState state)
    {
        if (Catalogue.OptionOf(state.Name) is { } option)
        {
            var key = Catalogue.KeyOf(state.Name);
            var underlying = market.Factors[option.Underlying];
            DateTime Basis() => state.Basis ?? underlying.Basis;
            Quotes.Hold(key, Basis);
            mayLackSurface |= option.Terms.Volatility is null && Quotes.ChainOf(option.Underlying).Surface is null;
            var held = new HeldOption(option, new(key, option, Quotes, settings.Schedule), underlying, settings.Schedule, clock, Basis)
            {
                Doubt = state.IsInDoubt ? "It is held from before a split and from after it, when its name was another contract's. Close the older positions, and send the adjusted ones." : null,
            };
            return new(state.Name, held, option.Terms.Multiplier, listings[option.Underlying].Rates);
        }

        return Catalogue.TermsOf(state.Name) is BondTerms bond && rates.Curve(bond.Curve) is { } curve && rates.Of(bond.Spread) is { } spread
            ? new(state.Name, new HeldBond(bond, curve, spread), multiplier: 1, Converters(bond.Rates, market))
            : null;
    }
}
