using StreamRisk.Configuration;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Monitor.Stages;

/// <param name="Claims">The book belongs in this universe.</param>
internal sealed record PositionRoute(UniverseSettings Universe, bool Claims);

/// <summary>
/// Finds a position's universes: the one that it names, else those whose configuration has its book, else all. Of all, those that
/// hold the symbol get the book, and the others note that it would be incomplete with them.
/// </summary>
internal sealed class PositionRoutes(MonitorSettings settings)
{
    private readonly ILookup<string, UniverseSettings> byBook =
        (from universe in settings.Universes from book in universe.Settings.Books select (book.Name, universe.Settings)).ToLookup(pair => pair.Name, pair => pair.Settings);

    private readonly Dictionary<string, InstrumentNames> names =
        settings.Universes.ToDictionary(universe => universe.Settings.Name, universe => new InstrumentNames(universe.Settings));

    public List<UniverseSettings> All { get; } = [.. settings.Universes.Select(universe => universe.Settings)];

    public bool IsConfigured(string book) => byBook.Contains(book);

    public UniverseSettings? Named(string? name) => All.Find(universe => universe.Name == name);

    /// <summary>Null for a symbol, and for a name that the configuration does not know.</summary>
    public DerivedTerms? TermsOf(UniverseSettings universe, string name) => names[universe.Name].TermsOf(name);

    /// <summary>As far as the configuration tells. The instruments topic may define more.</summary>
    public bool CanHold(UniverseSettings universe, string name) => names[universe.Name].Knows(name) && universe.Of(name).Kind == FactorKind.Price;

    /// <param name="symbol">Null when the message names none, which is too little to open a book for.</param>
    public List<PositionRoute> Of(UniverseSettings? named, string book, string? symbol)
    {
        var owners = named is null ? byBook[book].ToList() : [named];
        if (owners.Count > 0)
        {
            return owners.ConvertAll(universe => new PositionRoute(universe, Claims: true));
        }

        if (symbol is null)
        {
            return All.ConvertAll(universe => new PositionRoute(universe, Claims: false));
        }

        var holders = All.FindAll(universe => CanHold(universe, symbol)) is [_, ..] able ? able : All.FindAll(universe => universe.Symbols.Contains(symbol));
        return All.ConvertAll(universe => new PositionRoute(universe, Claims: holders is [] || holders.Exists(holder => holder.Name == universe.Name)));
    }
}
