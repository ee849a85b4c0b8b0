using StreamRisk.Configuration.Currencies;
using StreamRisk.Configuration.Yaml;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData;
using StreamRisk.Pricing.Instruments;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Configuration;

/// <summary>The entries under <c>instruments</c> that say what a symbol is.</summary>
internal static class InstrumentsSection
{
    /// <summary>The types that are quoted, and cannot be held.</summary>
    public static IReadOnlyDictionary<string, FactorKind> QuoteKinds { get; } = new Dictionary<string, FactorKind>
    {
        ["rate"] = FactorKind.Rate,
        ["volatility"] = FactorKind.Volatility,
    };

    /// <param name="byUse">What a symbol without a type is taken for.</param>
    public static List<InstrumentTerms> Read(InstrumentEntries entries, IReadOnlyDictionary<string, FactorKind> byUse, Schedules schedules)
    {
        var symbols = entries.Factors.ToHashSet();
        var stated = entries.OfSymbols.ConvertAll(entry => Terms(entry, symbols, byUse, schedules));
        var implied = entries.Factors.Except(stated.Select(terms => terms.Symbol))
            .Select(symbol => new InstrumentTerms(symbol) { Kind = KindByUse(symbol, byUse) })
            .Where(terms => terms.Kind != FactorKind.Price);
        return [.. stated, .. implied];
    }

    public static string Currency(Setting setting) => Quoted(setting) is { InHundredths: false } currency ? currency.Code : throw NoCurrency(setting);

    public static QuoteCurrency Quoted(Setting setting) => QuoteCurrency.Parse(setting.Word()) ?? throw NoCurrency(setting);

    /// <summary>The keys <c>currency</c>, <c>fx</c> and <c>fxInverted</c>.</summary>
    public static InstrumentTerms Denomination(string name, Section instrument, IReadOnlySet<string> symbols)
    {
        if (instrument["fx"] is { } rate)
        {
            Symbols.Among(symbols, rate, rate.Word());
        }
        else if (instrument["fxInverted"] is { } needless)
        {
            throw needless.Error("this needs fx, the symbol of the rate.");
        }

        return new(name)
        {
            Currency = instrument["currency"] is { } currency ? new(Quoted(currency), currency.Place) : null,
            Fx = instrument["fx"],
            FxInverted = instrument["fxInverted"]?.Flag(),
        };
    }

    private static InstrumentTerms Terms(Setting setting, IReadOnlySet<string> symbols, IReadOnlyDictionary<string, FactorKind> byUse, Schedules schedules)
    {
        var symbol = Symbols.Among(symbols, setting, setting.Name);
        var instrument = setting.Section("type", "multiplier", "currency", "moves", "calendar", "fx", "fxInverted", "unit", "options");
        var type = instrument["type"]?.OneOf(InstrumentKinds.ByName.Keys.Concat(QuoteKinds.Keys));
        var ofPrices = instrument["multiplier"] ?? instrument["fx"] ?? instrument["options"];
        var kind = type is not null ? QuoteKinds.GetValueOrDefault(type) : ofPrices is null ? KindByUse(symbol, byUse) : FactorKind.Price;
        if (kind != FactorKind.Price && ofPrices is not null)
        {
            throw ofPrices.Error($"{symbol} is {kind.Noun()}, which cannot be held, so this has no meaning. Remove it.");
        }

        var terms = Denomination(symbol, instrument, symbols) with
        {
            Type = type,
            Kind = kind,
            Unit = instrument["unit"] is { } unit ? Unit(unit, kind) : null,
            Multiplier = instrument["multiplier"] is { } multiplier ? new(multiplier.Positive(), multiplier.Place) : null,
            Moves = instrument["moves"] is { } moves ? new(moves.OneOf<Movement>(), moves.Place) : null,
            Schedule = instrument["calendar"] is { } calendar ? schedules.Of(calendar) : null,
            Options = instrument["options"],
        };
        return terms is { Kind: FactorKind.Volatility, Moves.Value: Movement.Absolute }
            ? throw terms.Moves.Error("a volatility stays above zero, and so always moves relatively. Remove moves.")
            : terms;
    }

    private static FactorKind KindByUse(string symbol, IReadOnlyDictionary<string, FactorKind> byUse) =>
        PairName.Of(symbol, IsoCurrencies.Codes) is null ? byUse.GetValueOrDefault(symbol) : FactorKind.Price;

    private static double Unit(Setting setting, FactorKind kind) => kind == FactorKind.Price
        ? throw setting.Error("this is for a rate or a volatility. Add type: rate or type: volatility. A price in pence has currency: GBp.")
        : QuoteUnits.ByName[setting.OneOf(QuoteUnits.NamesFor(kind))];

    private static InputException NoCurrency(Setting setting) =>
        setting.Error($"{setting.Shown} is not a currency. Give a code such as USD or EUR.");
}
