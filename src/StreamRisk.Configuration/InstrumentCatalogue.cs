using StreamRisk.Configuration.Currencies;
using StreamRisk.Configuration.Yaml;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData;
using StreamRisk.Pricing.Instruments;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Configuration;

/// <summary>Settles what each symbol of a universe is, from its name and from what was said of it.</summary>
internal sealed class InstrumentCatalogue
{
    private readonly Setting list;
    private readonly string home;
    private readonly List<InstrumentTerms> all;
    private readonly Dictionary<string, InstrumentTerms> bySymbol;
    private readonly List<PairName> pairs;
    private readonly RatePaths paths;

    /// <param name="list">The key that lists the symbols.</param>
    /// <param name="rows">What positions files say.</param>
    public InstrumentCatalogue(
        Setting list, IReadOnlyList<string> symbols, IEnumerable<InstrumentTerms> configured, IEnumerable<InstrumentTerms> rows, string home)
    {
        this.list = list;
        this.home = home;
        bySymbol = configured.ToDictionary(terms => terms.Symbol);
        foreach (var row in rows)
        {
            bySymbol[row.Symbol] = Of(row.Symbol).With(row);
        }

        all = [.. symbols.Select(Of)];

        // BTCUSD is no currency pair to hold, but it is the rate of whatever is quoted in BTC.
        var named = all.Select(terms => terms.Currency?.Value.Code).OfType<string>();
        var currencies = IsoCurrencies.Codes.Concat(named).Append(home).ToHashSet();
        pairs = [.. all.Where(terms => terms.Kind == FactorKind.Price).Select(terms => PairName.Of(terms.Symbol, currencies)).OfType<PairName>()];
        paths = new(pairs, home);
    }

    /// <summary>By symbol, for those that are not plain.</summary>
    public Dictionary<string, SymbolSettings> Settle()
    {
        foreach (var terms in all.Where(terms => terms is { Kind: FactorKind.Price, Pair: null, Currency: null, Fx: null }))
        {
            if (PairName.QuoteOf(terms.Symbol) is { } quote && quote != home)
            {
                Warn($"{list.Place}: a position in {terms.Symbol} is valued as if its price were in {home}. Under instruments, give it currency: {quote}, or else {home}.");
            }
        }

        var settled = all.Where(terms => terms.Pair is not null || terms != new InstrumentTerms(terms.Symbol)).ToDictionary(terms => terms.Symbol, Settle);
        CheckPositive(settled.Values.SelectMany(settings => settings.Rates ?? []));
        return settled;
    }

    /// <summary>What a symbol is quoted in. Null where only the symbol of its rate is known.</summary>
    public QuoteCurrency? CurrencyOf(string symbol) => Of(symbol) switch
    {
        { Pair: { } pair } => new(pair.Second),
        { Currency: { } stated } => stated.Value,
        var terms => terms.Fx is null ? new(home) : null,
    };

    public IReadOnlyList<RateStep>? RatesOfBond(InstrumentTerms bond)
    {
        var rates = RatesOf(bond);
        CheckPositive(rates ?? []);
        return rates;
    }

    private static SymbolSettings Quote(InstrumentTerms terms) => SymbolSettings.Plain with
    {
        Kind = terms.Kind,
        Unit = terms.Unit ?? 1,
        Moves = terms.Moves?.Value ?? (terms.Kind == FactorKind.Rate ? Movement.Absolute : Movement.Relative),
        Rates = null,
        Schedule = terms.Schedule,
    };

    private InstrumentTerms Of(string symbol) => bySymbol.GetValueOrDefault(symbol) ?? new(symbol);

    private void CheckPositive(IEnumerable<RateStep> steps)
    {
        if (steps.Select(step => Of(step.Symbol)).FirstOrDefault(terms => terms.Moves?.Value == Movement.Absolute) is { } rate)
        {
            throw rate.Moves!.Error($"{rate.Symbol} converts a currency to {home}, so it must stay above zero. Remove moves.");
        }
    }

    private SymbolSettings Settle(InstrumentTerms terms)
    {
        if (terms.Kind != FactorKind.Price)
        {
            return Quote(terms);
        }

        terms = terms.Pair is { } pair ? InSecondCurrency(terms, pair) : terms;
        var type = terms.Type ?? (terms.Pair is null ? "cash" : "fx");
        var multiplier = (terms.Multiplier?.Value ?? 1) / (terms.Currency?.Value.InHundredths == true ? 100 : 1);
        var rates = RatesOf(terms);
        if (terms is { Type: null, Pair: null, Multiplier.Value: not 1 } && rates is not [])
        {
            Warn(terms.Multiplier.Sentence(
                $"{terms.Symbol} has a multiplier and a foreign currency, but no type, so its whole value is taken as held in that currency. "
                + "Under instruments, give it type: future if it is margined, or else type: cash."));
        }

        return new(InstrumentKinds.ByName[type](multiplier))
        {
            Moves = terms.Moves?.Value ?? Movement.Relative,
            Unit = terms.Currency?.Value.InHundredths == true ? 0.01 : 1,
            Rates = rates,
            Schedule = terms.Schedule,
        };
    }

    /// <summary>A pair's price is in its second currency, whatever else was said.</summary>
    private InstrumentTerms InSecondCurrency(InstrumentTerms terms, PairName pair)
    {
        var contradiction = terms.Currency is { } stated && stated.Value != new QuoteCurrency(pair.Second) ? stated.Place
            : pair.Second == home ? terms.Fx?.Place
            : null;
        if (contradiction is null)
        {
            return terms with { Currency = null };
        }

        Warn($"{contradiction}: {terms.Symbol} is the price of {pair.First} in {pair.Second}, so this has no effect. "
            + "Remove it or, if the symbol is no currency pair, give it type: cash under instruments.");
        return terms with { Currency = null, Fx = null };
    }

    private IReadOnlyList<RateStep>? RatesOf(InstrumentTerms terms)
    {
        var currency = terms.Currency?.Value.Code ?? terms.Pair?.Second;
        if (terms.Fx is { } named)
        {
            return [NamedRate(named, terms, currency)];
        }

        if (currency is null || currency == home)
        {
            return [];
        }

        // A pair of the home currency converts its own gains, whatever other spelling of it there is.
        if (terms.Pair?.First == home)
        {
            return [new(terms.Symbol, Inverted: true)];
        }

        var direct = pairs.Select(pair => pair.Symbol).Where(symbol => PairName.IsInverted(symbol, currency, home) is not null).ToList();
        var isConfigured = terms is { Currency: not null, CurrencyIsFromTable: false };
        if (direct.Count > 1 && isConfigured)
        {
            throw terms.Currency!.Error($"the rate could be any of {Prose.List(direct)}. Name one with fx.");
        }

        if (paths.From(currency) is { } path)
        {
            return path;
        }

        var advice = $"no symbol is the rate of {currency} to {home}. Add {currency}{home} or {home}{currency} to the symbols";
        if (isConfigured)
        {
            throw terms.Currency!.Error($"{advice}, or name one with fx.");
        }

        Warn($"{terms.Currency?.Place ?? list.Place}: a position in {terms.Symbol} cannot be valued, because {advice}.");
        return null;
    }

    private RateStep NamedRate(Setting named, InstrumentTerms terms, string? currency)
    {
        if (currency == home)
        {
            throw named.Error($"the currency is the universe's own, {home}, in {terms.Currency!.Place}, so it needs no rate.");
        }

        var rate = named.Word();
        if (Of(rate).Kind is not FactorKind.Price and var kind)
        {
            throw named.Error($"{rate} is {kind.Noun()}, and not the price of a currency. Name a symbol such as EURUSD.");
        }

        var inverted = terms.FxInverted ?? PairName.IsInverted(rate, terms.Currency?.Value.Code, home);
        return new(rate, inverted ?? throw named.Error(
            $"the name does not tell which way the rate runs. Add fxInverted: false if it is {home} for one unit of the other currency, or else true."));
    }

    private void Warn(string sentence) => list.Origin.Warnings.Add(sentence);
}
