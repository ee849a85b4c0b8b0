using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Instruments;

namespace StreamRisk.Engine.Options;

/// <summary>Adds two factors to a universe for each underlying whose volatility comes from its options' quotes.</summary>
internal static class SurfaceFactors
{
    public static string NearOf(string underlying) => $"{underlying}:vol:1M";

    public static string FarOf(string underlying) => $"{underlying}:vol:6M";

    /// <summary>The underlying whose surface these terms need, if they need one.</summary>
    public static string? NeededBy(DerivedTerms? terms) => terms is OptionTerms { Volatility: null } option ? option.Underlying : null;

    /// <summary>Those that the settings foresee, and those of <paramref name="others"/> that are still among the symbols, in the symbols' order.</summary>
    public static List<string> Underlyings(UniverseSettings settings, IEnumerable<string> others)
    {
        var names = new InstrumentNames(settings);
        var held = settings.Books.SelectMany(book => book.Positions.Keys).Concat(settings.Expected).Distinct().Select(names.TermsOf);
        var needed = held.Concat(settings.Derived.Values).Select(NeededBy).Concat(others).ToHashSet();
        return [.. settings.Symbols.Where(symbol => needed.Contains(symbol) || settings.Of(symbol).Options is { Volatility: null })];
    }

    public static UniverseSettings AddTo(UniverseSettings settings, IReadOnlyList<string> underlyings)
    {
        var symbols = settings.Symbols.ToList();
        var instruments = settings.Instruments.ToDictionary();
        foreach (var (underlying, name) in underlyings.SelectMany(each => new[] { (each, NearOf(each)), (each, FarOf(each)) }).Where(each => !symbols.Contains(each.Item2)))
        {
            symbols.Add(name);
            instruments[name] = new(new Cash()) { Kind = FactorKind.Volatility, Rates = null, Schedule = settings.Of(underlying).Schedule };
        }

        return underlyings.Count == 0 ? settings : settings with { Symbols = symbols, Instruments = instruments };
    }
}
