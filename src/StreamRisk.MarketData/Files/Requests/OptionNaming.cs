using System.Text.RegularExpressions;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Ticks;

namespace StreamRisk.MarketData.Files.Requests;

/// <summary>Tells the names of options from a file's other symbols. Safe to share between threads.</summary>
/// <param name="universes">Those that the file is for. Without any, a name's spelling alone decides.</param>
internal sealed partial class OptionNaming(IReadOnlyList<UniverseSettings> universes)
{
    private readonly (UniverseSettings Settings, QuoteNames Names)[] known = [.. universes.Select(universe => (universe, new QuoteNames(universe)))];
    private readonly HashSet<string> symbols = new(universes.SelectMany(universe => universe.Symbols), StringComparer.OrdinalIgnoreCase);

    /// <summary>The only symbol that a chain could be on. Null if there are none or several.</summary>
    public string? SoleUnderlying { get; } =
        universes.SelectMany(universe => universe.Symbols.Where(symbol => universe.Of(symbol).Kind == FactorKind.Price)).Distinct().ToList() is [var only] ? only : null;

    /// <summary>The symbol that an option is on or, for one of no universe, its root. Null if the name is no option's.</summary>
    public string? UnderlyingOf(string name)
    {
        if (symbols.Contains(name))
        {
            return null;
        }

        foreach (var (settings, names) in known)
        {
            if (names.Find(name) is { } option)
            {
                return settings.Symbols[option.Underlying];
            }
        }

        return QuoteNames.Listed(name)?.Root ?? (known.Length == 0 && RightAndStrike().Match(name) is { Success: true } spelled ? spelled.Groups[1].Value : null);
    }

    /// <summary>Such as SPX-P4000 and BTC-29MAR24-60000-C.</summary>
    [GeneratedRegex(@"^([^-_: ]+)(.*[-_: ][CP]\d+(\.\d+)?|[-_: ].*\d[-_: ][CP])$")]
    private static partial Regex RightAndStrike();
}
