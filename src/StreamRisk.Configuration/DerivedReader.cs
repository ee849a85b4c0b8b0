using StreamRisk.Configuration.Currencies;
using StreamRisk.Configuration.Yaml;
using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Bonds;
using StreamRisk.Pricing.Markets;
using StreamRisk.Pricing.Options;

namespace StreamRisk.Configuration;

/// <summary>Reads and checks the terms of an option or a bond of one universe, from the configuration or from a message.</summary>
internal sealed class DerivedReader(UniverseSettings universe, InstrumentCatalogue catalogue, IReadOnlyDictionary<string, ConfiguredCurve> curves)
{
    private const int FirstYear = 1900;
    private const int LastYear = 2200;

    private readonly HashSet<string> symbols = [.. universe.Symbols];
    private readonly InstrumentNames names = new(universe);
    private readonly PricingInputs inputs = new(universe);

    public static string[] Types { get; } = ["option", "bond"];

    /// <summary>All of the configuration that goes into the terms that it reads, as text.</summary>
    public string Basis => string.Join('\n', [
        universe.Currency,
        .. universe.Symbols.Select(symbol => $"{symbol} {universe.Of(symbol) with { Schedule = null, Rates = null }} {catalogue.CurrencyOf(symbol)}"),
        .. universe.Instruments.SelectMany(symbol => (symbol.Value.Options?.Roots ?? []).Select(root => $"{symbol.Key} {root}")),
        .. curves.Select(curve => $"{curve.Key} {curve.Value.Currency?.Value}"),
        .. universe.Derived.Keys]);

    /// <summary>Whether the universe has its curve or its underlying.</summary>
    public bool Concerns(Setting entry) => IsBond(entry)
        ? entry.Find("curve") is { } curve && curves.ContainsKey(curve.Word())
        : entry.Find("underlying") is { } underlying ? symbols.Contains(underlying.Word()) : names.TermsOf(entry.Name) is not null;

    /// <param name="entry">Its name is the instrument's.</param>
    public DerivedTerms Read(Setting entry) => IsBond(entry) ? ReadBond(entry) : ReadOption(entry);

    /// <summary>The code of an instrument's currency. Null where only the symbol of its rate is known.</summary>
    public string? CurrencyOf(Setting? entry, DerivedTerms terms) => terms switch
    {
        OptionTerms option => catalogue.CurrencyOf(option.Underlying)?.Code,
        _ when entry?.Find("currency") is { } stated => InstrumentsSection.Currency(stated),
        BondTerms bond when curves[bond.Curve].Currency is { } currency => currency.Value.Code,
        _ => entry?.Find("fx") is null ? universe.Currency : null,
    };

    /// <summary>An OCC symbol needs no type.</summary>
    private static bool IsBond(Setting entry) => (entry.Find("type"), OccSymbol.Parse(entry.Name)) switch
    {
        (null, null) => throw entry.Error("the key type is missing. Give it the type option or bond."),
        (var type, _) => type?.OneOf(Types) == "bond",
    };

    private static DateOnly Date(Setting setting) => setting.Date() is { Year: >= FirstYear and <= LastYear } date
        ? date
        : throw setting.Error($"{setting.Shown} must be in the years {FirstYear} to {LastYear}.");

    private static int Frequency(Setting? setting, double coupon) => setting?.Whole(0, 12) switch
    {
        null => coupon == 0 ? 0 : 2,
        var frequency when Bond.IsFrequency(frequency.Value) && (frequency > 0 || coupon == 0) => frequency.Value,
        _ => throw setting.Error($"{setting.Shown} must be the number of coupons in a year: 1, 2, 3, 4, 6 or 12."),
    };

    private static double Strike(Setting setting, SymbolSettings underlying) => underlying.Moves.Allows(setting.Number())
        ? setting.Number()
        : throw setting.Error($"{setting.Shown} must be above zero, unless the underlying has moves: absolute.");

    private static OptionTerms Unlisted(Section option, string symbol, SymbolSettings underlying, ListedOptions shared) => new(
        symbol,
        option.Required("right", "put").OneOf<OptionRight>(),
        Strike(option.Required("strike", "4000"), underlying),
        Date(option.Required("expiry", "2023-06-16")),
        shared.Style ?? ExerciseStyle.European,
        shared.Multiplier ?? underlying.Instrument.Multiplier)
    {
        Volatility = shared.Volatility,
        Rate = shared.Rate,
        Yield = shared.Yield,
        Delivers = shared.Delivers,
    };

    private OptionTerms ReadOption(Setting entry)
    {
        var option = entry.Section(["type", "underlying", "right", "strike", "expiry", "currency", .. OptionsSection.SharedKeys]);
        var listed = OccSymbol.Parse(entry.Name);
        var symbol = option["underlying"] is null && listed is not null && names.TermsOf(entry.Name) is OptionTerms byRoot
            ? byRoot.Underlying
            : Underlying(option.Required("underlying", "SPX"));
        var underlying = universe.Of(symbol);
        CheckCurrency(option["currency"], symbol);

        var shared = OptionsSection.Over(underlying.Options ?? new(), option, underlying, inputs);
        if (listed is null)
        {
            return Unlisted(option, symbol, underlying, shared);
        }

        var named = shared.TermsOf(symbol, underlying.Unit, listed);
        var terms = named with
        {
            Right = option["right"]?.OneOf<OptionRight>() ?? named.Right,
            Strike = option["strike"] is { } strike ? Strike(strike, underlying) : named.Strike,
            Expiry = option["expiry"] is { } expiry && Date(expiry) != listed.Expiry ? Date(expiry) : named.Expiry,
        };
        if (terms != named)
        {
            entry.Warn("its right, strike or expiry is not what its name says. The keys count, and the name does not.");
        }

        return terms;
    }

    private string Underlying(Setting setting)
    {
        var symbol = Symbols.Among(symbols, setting, setting.Word());
        return universe.Of(symbol).Kind is not FactorKind.Price and var kind
            ? throw setting.Error($"{symbol} is {kind.Noun()}, and an underlying must be a price. Name a share, an index, a future or a currency pair.")
            : symbol;
    }

    private void CheckCurrency(Setting? setting, string underlying)
    {
        if (setting is not null && InstrumentsSection.Quoted(setting) is var stated && catalogue.CurrencyOf(underlying) is { } actual
            && stated != actual && stated != new QuoteCurrency(actual.Code))
        {
            throw setting.Error($"an option is in the currency of its underlying, and {underlying} is in {actual}. Remove this, or give {underlying} its currency under instruments.");
        }
    }

    private BondTerms ReadBond(Setting entry)
    {
        var bond = entry.Section("type", "curve", "coupon", "frequency", "maturity", "dayCount", "issue", "spread", "currency", "fx", "fxInverted");
        var curve = CurveName(bond.Required("curve", "ust"));
        var coupon = PricingInputs.Coupon(bond.Required("coupon", "4%"));
        var maturity = Date(bond.Required("maturity", "2030-05-15"));
        var dayCount = bond["dayCount"] is { } counted ? DayCounts.ByName[counted.OneOf(DayCounts.ByName.Keys)] : DayCount.ActualActual;
        if (bond["issue"] is { } late && Date(late) >= maturity)
        {
            throw late.Error("this must be before the maturity.");
        }

        return new(curve, maturity, coupon, Frequency(bond["frequency"], coupon), dayCount)
        {
            Issue = bond["issue"] is { } issue ? Date(issue) : null,
            Spread = bond["spread"] is { } spread ? inputs.Spread(spread) : default,
            Rates = catalogue.RatesOfBond(Denomination(entry.Name, bond, curves[curve].Currency)),
        };
    }

    private string CurveName(Setting setting) => curves.ContainsKey(setting.Word())
        ? setting.Word()
        : throw setting.Error($"{setting.Shown} is not among the curves. "
            + (curves.Count > 0 ? Spelling.Suggest(setting.Word(), curves.Keys) : "Add one, as in \"curves: { ust: { quotes: par, tenors: { 2Y: US2Y } } }\"."));

    private InstrumentTerms Denomination(string name, Section bond, Stated<QuoteCurrency>? ofCurve)
    {
        if (bond["currency"] is { } stated && InstrumentsSection.Currency(stated) is var code && ofCurve is not null && ofCurve.Value.Code != code)
        {
            throw stated.Error($"this is {code}, but its curve is in {ofCurve.Value}. Correct one of them.");
        }

        // The name of a bond is never that of a currency pair.
        var terms = InstrumentsSection.Denomination(name, bond, symbols);
        return terms with { Type = "cash", Currency = terms.Currency ?? ofCurve };
    }
}
