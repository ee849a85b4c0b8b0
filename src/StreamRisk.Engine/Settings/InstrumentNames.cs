using StreamRisk.Pricing.Options;

namespace StreamRisk.Engine.Settings;

/// <summary>What a name stands for in a universe, as far as its settings tell. An instrument from the topic is known to the engine alone.</summary>
internal sealed class InstrumentNames
{
    private readonly UniverseSettings settings;
    private readonly HashSet<string> symbols;
    private readonly Dictionary<string, DerivedTerms> configured = [];
    private readonly Dictionary<string, string> byRoot = [];

    public InstrumentNames(UniverseSettings settings)
    {
        this.settings = settings;
        symbols = [.. settings.Symbols];
        foreach (var (name, terms) in settings.Derived)
        {
            configured[KeyOf(name)] = terms;
        }

        // A root that is named for an underlying goes before one that is spelled like it.
        var underlyings = settings.Symbols.Where(symbol => settings.Of(symbol).Kind == FactorKind.Price).ToList();
        var named = from symbol in underlyings from root in settings.Of(symbol).Options?.Roots ?? [] select (root, symbol);
        var spelled = underlyings.OrderBy(symbol => symbol != RootOf(symbol)).Select(symbol => (RootOf(symbol), symbol));
        foreach (var (root, symbol) in named.Concat(spelled))
        {
            byRoot.TryAdd(root, symbol);
        }
    }

    /// <summary>The same for each spelling of an OCC symbol, unless it is among the symbols.</summary>
    public string KeyOf(string name) => symbols.Contains(name) ? name : OccSymbol.Parse(name)?.ToString() ?? name;

    /// <summary>Of a configured option or bond, or of an OCC symbol on one of the symbols. Otherwise null.</summary>
    public DerivedTerms? TermsOf(string name) => symbols.Contains(name) ? null : configured.GetValueOrDefault(KeyOf(name)) ?? ListedTermsOf(name);

    public bool IsConfigured(string name) => configured.ContainsKey(KeyOf(name));

    /// <summary>Whether it is a symbol, or has terms.</summary>
    public bool Knows(string name) => symbols.Contains(name) || TermsOf(name) is not null;

    /// <summary>An OCC root has only capitals and digits: that of BRK.B is BRKB, and that of ^SPX is SPX.</summary>
    public static string RootOf(string symbol) => string.Concat(symbol.Where(char.IsAsciiLetterOrDigit)).ToUpperInvariant();

    private OptionTerms? ListedTermsOf(string name) => OccSymbol.Parse(name) is { } listed && UnderlyingOf(listed.Root) is { } underlying
        ? (settings.Of(underlying).Options ?? new()).TermsOf(underlying, settings.Of(underlying).Unit, listed)
        : null;

    private string? UnderlyingOf(string root) =>
        byRoot.GetValueOrDefault(root) ?? byRoot.GetValueOrDefault(ListedOptions.IndexRoots.GetValueOrDefault(root) ?? RootOf(root));
}
