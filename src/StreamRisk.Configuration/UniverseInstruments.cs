using StreamRisk.Configuration.Yaml;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Configuration;

/// <summary>
/// The keys <c>symbols</c>, <c>instruments</c> and <c>curves</c>. They are read in two steps, because the books need the names, and the
/// terms need what the books' files say.
/// </summary>
internal sealed class UniverseInstruments
{
    private readonly Setting list;
    private readonly InstrumentEntries entries;
    private readonly List<InstrumentTerms> terms;
    private readonly Dictionary<string, ConfiguredCurve> curves;

    public UniverseInstruments(Setting list, Section universe, Schedules schedules)
    {
        this.list = list;
        entries = new(list, universe["instruments"]);
        terms = InstrumentsSection.Read(entries, entries.KindsByUse(universe["curves"]), schedules);
        curves = CurvesSection.Read(universe["curves"], entries, terms);
        OptionsSection.CheckRoots(terms);
    }

    public IReadOnlyList<string> Symbols => entries.Factors;

    public Dictionary<string, CurveSettings> Curves => curves.ToDictionary(curve => curve.Key, curve => curve.Value.Settings);

    /// <param name="universe">With these symbols and curves.</param>
    public PositionNames NamesIn(UniverseSettings universe) => new(universe, terms, entries.Derived.Select(entry => entry.Name));

    /// <summary>The universe with all its instruments, and the reader of further ones.</summary>
    /// <param name="books">The key of that name.</param>
    /// <param name="rows">What positions files say.</param>
    public (UniverseSettings Universe, DerivedReader Reader) Settle(UniverseSettings universe, Setting books, IReadOnlyList<InstrumentTerms> rows)
    {
        var catalogue = new InstrumentCatalogue(list, Symbols, terms, rows, universe.Currency);
        universe = OptionsSection.Apply(universe with { Instruments = catalogue.Settle() }, terms);
        var reader = new DerivedReader(universe, catalogue, curves);
        universe = universe with { Derived = entries.Derived.ToDictionary(entry => entry.Name, reader.Read) };

        var held = new HeldInstruments(universe, entries.Derived);
        held.CheckBooks(books);
        held.CheckRows(rows, reader);
        held.WarnOfMissingRates(list, terms);
        return (universe, new(universe, catalogue, curves));
    }
}
