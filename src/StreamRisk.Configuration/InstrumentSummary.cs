using StreamRisk.Engine.Settings;
using StreamRisk.MarketData;
using StreamRisk.Pricing.Bonds;
using StreamRisk.Pricing.Instruments;
using StreamRisk.Pricing.Markets;
using static System.FormattableString;

namespace StreamRisk.Configuration;

/// <summary>Says what was understood of a universe's rates, volatilities, curves, options and bonds, with every default spelled out.</summary>
internal static class InstrumentSummary
{
    private const int MostShown = 20;

    public static IEnumerable<string> Lines(UniverseSettings universe)
    {
        var quotes = from symbol in universe.Symbols
                     let settings = universe.Of(symbol)
                     where settings.Kind != FactorKind.Price
                     group symbol by (settings.Kind, settings.Unit) into alike
                     select $"{Prose.List(alike, MostShown)}: {alike.Key.Kind.Noun()}, with unit: {QuoteUnits.NameOf(alike.Key.Unit)}.";
        var curves = from curve in universe.Curves
                     let tenors = Prose.List(curve.Value.Tenors.Select(each => $"{each.Tenor} {each.Symbol}"))
                     select $"{Prose.Clip(curve.Key)}: a curve of {Word(curve.Value.Quotes)} quotes, at {tenors}.";
        var derived = DerivedOf(universe);
        var lines = quotes.Concat(curves).Concat(derived.Take(MostShown).Select(each => Line(each.Name, each.Terms, universe)));
        var rest = derived.Skip(MostShown).ToLookup(each => each.Terms is OptionTerms);
        return rest.Count == 0 ? lines : lines.Append($"And {Prose.Count(rest[true].Count(), "more option")} and {Prose.Count(rest[false].Count(), "more bond")}.");
    }

    public static string Line(string name, DerivedTerms terms, UniverseSettings universe) =>
        $"{Prose.Clip(name)}: {(terms is OptionTerms option ? Of(option, universe.Of(option.Underlying)) : Of((BondTerms)terms))}.";

    /// <summary>Those that are configured, and then the listed options that the configured books hold.</summary>
    public static List<(string Name, DerivedTerms Terms)> DerivedOf(UniverseSettings universe)
    {
        var names = new InstrumentNames(universe);
        return
        [
            .. from name in universe.Derived.Keys.Concat(universe.Books.SelectMany(book => book.Positions.Keys)).DistinctBy(names.KeyOf)
               let terms = names.TermsOf(name)
               where terms is not null
               select (name, terms),
        ];
    }

    private static string Of(OptionTerms option, SymbolSettings underlying)
    {
        var (model, yield) = underlying switch
        {
            { Moves: Movement.Absolute } => ("Bachelier", null),
            { Instrument: Future } => ("Black-76", null),
            { Instrument: CurrencyPair } => ("Garman-Kohlhagen", "foreign rate"),
            _ => ("Black-Scholes-Merton", "dividend yield"),
        };
        var volatility = option.Volatility switch
        {
            null => "from quotes",
            { Name: null, Number: var points } when underlying.Moves == Movement.Absolute => Invariant($"{points} points"),
            { } given => Of(given),
        };
        return Invariant($"{option.Style} {Word(option.Right)} on {option.Underlying}, strike {option.Strike}, expiry {option.Expiry:yyyy-MM-dd}, multiplier {option.Multiplier:G9}, ")
            + $"{(option.Delivers ? "physical" : "cash")} settlement; {model} with volatility {volatility}, rate {Of(option.Rate)}{(yield is null ? "" : $", {yield} {Of(option.Yield)}")}";
    }

    private static string Of(BondTerms bond)
    {
        var dayCount = DayCounts.ByName.First(each => each.Value == bond.DayCount).Key;
        string?[] facts =
        [
            $"{(bond.Coupon == 0 ? "bill" : "bond")} on {bond.Curve}",
            Invariant($"maturity {bond.Maturity:yyyy-MM-dd}"),
            bond.Coupon == 0 ? null : $"coupon {Of(new InputSource(bond.Coupon))} in {Prose.Count(bond.Frequency, "payment")} a year, {dayCount}",
            bond.Issue is { } issue ? Invariant($"issued {issue:yyyy-MM-dd}") : null,
            bond.Spread == default ? null : $"spread {Of(bond.Spread)}",
            bond.Rates is [_, ..] steps ? $"converted by {Prose.List(steps.Select(step => step.Symbol))}" : null,
        ];
        return string.Join(", ", facts.OfType<string>());
    }

    private static string Of(InputSource source) => source.Name ?? Invariant($"{100 * source.Number:0.######}%");

    private static string Word(Enum value) => value.ToString().ToLowerInvariant();
}
