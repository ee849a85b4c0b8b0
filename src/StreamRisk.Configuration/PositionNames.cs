using StreamRisk.Engine.Settings;
using StreamRisk.MarketData;
using StreamRisk.Pricing.Instruments;
using StreamRisk.Pricing.Options;

namespace StreamRisk.Configuration;

/// <summary>What a universe's books may name. It is known before the instruments' terms are, since a book's file may add to those.</summary>
internal sealed class PositionNames
{
    private readonly UniverseSettings outline;
    private readonly InstrumentNames names;
    private readonly HashSet<string> derived;

    /// <param name="universe">With its symbols and its curves.</param>
    public PositionNames(UniverseSettings universe, IEnumerable<InstrumentTerms> terms, IEnumerable<string> derived)
    {
        static SymbolSettings Outline(InstrumentTerms each) => new(new Cash()) { Kind = each.Kind, Options = new() { Roots = OptionsSection.Roots(each.Options) } };
        outline = universe with { Instruments = terms.ToDictionary(each => each.Symbol, Outline) };
        names = new(outline);
        this.derived = [.. derived.Select(names.KeyOf)];
        Configured = universe.Symbols.Concat(this.derived).ToHashSet();
    }

    /// <summary>The symbols, and the configured options and bonds.</summary>
    public IReadOnlySet<string> Configured { get; }

    public bool Knows(string name) => derived.Contains(names.KeyOf(name)) || names.Knows(name);

    public bool IsCurve(string name) => outline.Curves.ContainsKey(name);

    /// <summary>Why no book can hold it, as sentences. Null if one can.</summary>
    public string? Objection(string name) => Knows(name) ? Unholdable(name, outline) : Unknown(name);

    /// <summary>Why there are no sensitivities to it. Null for a price or a curve.</summary>
    public string? ObjectionAsUnderlying(string name) =>
        IsCurve(name) || (outline.Symbols.Contains(name) && outline.Of(name).Kind == FactorKind.Price) ? null
        : Knows(name) ? $"{name} is no underlying. Name the symbol that the options are on, or the curve of the bonds."
        : Symbols.Unknown(outline.Symbols.Concat(outline.Curves.Keys).ToHashSet(), name);

    /// <summary>Adds up the quantities of each instrument, under the first of its spellings.</summary>
    public Dictionary<string, double> Sum(IEnumerable<(string Name, double Quantity)> positions) =>
        positions.GroupBy(position => names.KeyOf(position.Name)).ToDictionary(held => held.First().Name, held => held.Sum(position => position.Quantity));

    /// <summary>Null unless it is a rate or a volatility.</summary>
    public static string? Unholdable(string symbol, UniverseSettings universe) => universe.Of(symbol).Kind switch
    {
        FactorKind.Price => null,
        FactorKind.Rate => $"{symbol} is a rate, and cannot be held. Hold a bond on its curve, or a future.",
        _ => $"{symbol} is a volatility, and cannot be held. Hold an option or a future.",
    };

    private string Unknown(string name) => OccSymbol.Parse(name) is { Root: var root }
        ? $"{Prose.Clip(name)} is an option on {root}, which is not among the symbols that have a price. Add it or, if it has another name here, give that symbol \"options: {{ roots: [{root}] }}\" under instruments."
        : IsCurve(name) ? $"{name} is a curve, and cannot be held. Hold a bond on it."
        : Symbols.Unknown(Configured, name);
}
