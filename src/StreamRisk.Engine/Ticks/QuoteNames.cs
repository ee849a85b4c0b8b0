using System.Buffers;
using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Options;

namespace StreamRisk.Engine.Ticks;

/// <param name="Name">The same for each of its spellings.</param>
/// <param name="Underlying">An index into the universe's symbols.</param>
internal sealed record QuotedOption(string Name, int Underlying);

/// <summary>
/// Tells which names of a feed or a file are those of a universe's options. One of the instruments topic is known to the engine alone, so
/// any name passes that is spelled as SPX-P4000 is: a price symbol, a separator, and a digit somewhere after that. Safe to share between threads.
/// </summary>
internal sealed class QuoteNames
{
    /// <summary>Of a name that has no terms.</summary>
    private const int LongestName = 64;

    private const int OccTermsWidth = 15;
    private const string VendorPrefix = "O:";

    private static readonly SearchValues<char> Separators = SearchValues.Create("-_: ");

    private readonly InstrumentNames names;
    private readonly Dictionary<string, int> symbols;
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> underlyings;
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> configured;
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> roots;

    public QuoteNames(UniverseSettings settings)
    {
        names = new(settings);
        symbols = SymbolMap.Index(settings.Symbols);
        var priced = symbols.Where(symbol => settings.Of(symbol.Key).Kind == FactorKind.Price).ToDictionary();
        underlyings = priced.GetAlternateLookup<ReadOnlySpan<char>>();
        configured = settings.Derived.Where(each => each.Value is OptionTerms).Select(each => each.Key).ToHashSet().GetAlternateLookup<ReadOnlySpan<char>>();
        var possible = priced.Keys.SelectMany(symbol => (settings.Of(symbol).Options?.Roots ?? []).Append(symbol.ToUpperInvariant()).Append(InstrumentNames.RootOf(symbol)))
            .Concat(Configured.Select(name => OccSymbol.Parse(name)?.Root).OfType<string>())
            .Concat(ListedOptions.IndexRoots.Where(root => priced.Keys.Any(symbol => InstrumentNames.RootOf(symbol) == root.Value)).Select(root => root.Key));
        roots = possible.ToHashSet().GetAlternateLookup<ReadOnlySpan<char>>();
    }

    /// <summary>The names of the configured options.</summary>
    public IEnumerable<string> Configured => configured.Set;

    /// <summary>Null unless it is an OCC symbol, with or without a vendor's prefix.</summary>
    public static OccSymbol? Listed(ReadOnlySpan<char> name) => OccSymbol.Parse(Bare(name));

    /// <summary>False for most names that are no option's, and for none that is. It allocates nothing.</summary>
    public bool MayBeOption(ReadOnlySpan<char> name) =>
        configured.Contains(name) || (RootIn(Bare(name)) is { IsEmpty: false } root && (roots.Contains(root) || root.Contains('.'))) || UnderlyingBySpelling(name) is not null;

    /// <summary>Null for a symbol, a bond, and what is nothing to this universe.</summary>
    public QuotedOption? Find(string name)
    {
        if (symbols.ContainsKey(name))
        {
            return null;
        }

        var isListed = Listed(name) is not null;
        var bare = isListed && !names.IsConfigured(name) ? Bare(name).ToString() : name;
        return names.TermsOf(bare) switch
        {
            OptionTerms option when symbols.TryGetValue(option.Underlying, out var underlying) => new(names.KeyOf(bare), underlying),
            null when !isListed && UnderlyingBySpelling(name) is { } underlying => new(name, underlying),
            _ => null,
        };
    }

    private static ReadOnlySpan<char> Bare(ReadOnlySpan<char> name) => name.StartsWith(VendorPrefix) ? name[VendorPrefix.Length..] : name;

    /// <summary>Empty unless it has the shape of an OCC symbol.</summary>
    private static ReadOnlySpan<char> RootIn(ReadOnlySpan<char> name) => name.Length > OccTermsWidth && name[^9] is 'C' or 'P' ? name[..^OccTermsWidth].TrimEnd(' ') : [];

    // The longest symbol goes first: BTC-USD-C60000 is on BTC-USD, not on BTC.
    private int? UnderlyingBySpelling(ReadOnlySpan<char> name)
    {
        var head = name.Length > LongestName ? [] : name[..Math.Max(name.LastIndexOfAnyInRange('0', '9'), 0)];
        while (head.LastIndexOfAny(Separators) is > 0 and var cut)
        {
            head = head[..cut];
            if (underlyings.TryGetValue(head, out var underlying))
            {
                return underlying;
            }
        }

        return null;
    }
}
