using NodaTime;
using StreamRisk.Configuration;
using StreamRisk.Configuration.Yaml;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files;
using StreamRisk.MarketData.Files.Positions;
using StreamRisk.Pricing.Markets;
using StreamRisk.Pricing.Options;

namespace StreamRisk.Studies.Backtesting.Plans;

/// <summary>A book's whole position in a symbol, from this time on.</summary>
internal sealed record DatedPosition(DateTime Time, string Book, string Symbol, double Quantity, double? Price, bool EndsDate = false)
{
    /// <inheritdoc cref="PositionRow.Exercised"/>
    public bool Exercised { get; init; }
}

/// <summary>
/// Shares a table of positions out among universes, as the positions topic does: a row goes to those whose configuration has its
/// book, or else to those that have its symbol.
/// </summary>
internal sealed class PositionHistory
{
    private readonly PositionTable table;
    private readonly ILookup<string, PositionRow> byUniverse;
    private readonly Dictionary<string, InstrumentNames> names;

    public PositionHistory(PositionTable table, IReadOnlyList<UniverseSettings> universes)
    {
        this.table = table;
        var owners = (from universe in universes from book in universe.Books select (book.Name, universe)).ToLookup(each => each.Name, each => each.universe);
        names = universes.ToDictionary(universe => universe.Name, universe => new InstrumentNames(universe));
        List<UniverseSettings> Targets(PositionRow row)
        {
            var candidates = owners.Contains(row.Book) ? owners[row.Book] : universes;
            var targets = candidates.Where(candidate => names[candidate.Name].Knows(row.Symbol)).ToList();
            Check(row, targets, candidates);
            return targets;
        }

        var rows = table.Read(universes.SelectMany(NamedIn).ToHashSet(), Warnings);
        byUniverse = (from row in rows from universe in Targets(row) select (universe.Name, row)).ToLookup(each => each.Name, each => each.row);
    }

    /// <summary>What is doubtful in the table.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>The universe with the books that only the table names, which begin empty, and with the options and bonds that it will hold.</summary>
    public UniverseSettings WithBooks(UniverseSettings universe)
    {
        var added = byUniverse[universe.Name].Select(row => row.Book).Except(universe.Books.Select(book => book.Name)).Order(StringComparer.Ordinal);
        List<BookSettings> books = [.. universe.Books, .. added.Select(name => new BookSettings(name, new Dictionary<string, double>()))];
        var expected = byUniverse[universe.Name].Select(row => row.Symbol).Except(universe.Symbols).Union(universe.Expected);
        return books.Count <= universe.MaxBooks
            ? universe with { Books = books, Expected = [.. expected] }
            : throw table.Request.Error($"it gives {Prose.Clip(universe.Name)} more than {universe.MaxBooks} books. Raise maxBooks.");
    }

    /// <summary>A universe's rows, in time order.</summary>
    public List<DatedPosition> In(UniverseSettings universe, PriceFile prices)
    {
        if (!prices.HasTimes)
        {
            throw prices.Request.Error("it has no times, so the positions cannot be placed among its rows. Give it a column of dates.");
        }

        var seen = new Dictionary<(DateTime Time, string Book, string Symbol), PositionRow>();
        foreach (var row in byUniverse[universe.Name])
        {
            var time = row.IsDate ? CloseOf(DateOnly.FromDateTime(row.Time.Clock), universe.Schedule, prices) : Instant(row, prices.Request.Zone);
            var key = (time, row.Book, names[universe.Name].KeyOf(row.Symbol));
            if (!seen.TryAdd(key, row) && seen[key] is var other && (other.Quantity != row.Quantity || other.Price != row.Price))
            {
                throw table.Request.Error(
                    $"{Prose.Clip(row.Book)} has another position in {Prose.Clip(row.Symbol)} for the same time on line {other.Line}. "
                    + "Each row is the whole position, so add up lots.",
                    row.Line);
            }
        }

        return
        [
            .. seen.Select(each => Dated(each.Value, each.Key.Time))
                .OrderBy(position => position.Time)
                .ThenBy(position => position.Book, StringComparer.Ordinal)
                .ThenBy(position => position.Symbol, StringComparer.Ordinal),
        ];
    }

    private static IEnumerable<string> NamedIn(UniverseSettings universe) => universe.Symbols.Concat(universe.Derived.Keys);

    private static DatedPosition Dated(PositionRow row, DateTime time) =>
        new(time, row.Book, row.Symbol, row.Quantity, row.Price, EndsDate(row, time)) { Exercised = row.Exercised };

    private static bool EndsDate(PositionRow row, DateTime time) => row.IsDate && time == row.Time.Clock.Date.AddDays(1);

    // Without sessions, a daily close is stamped with the midnight that begins its date. Prices with a time of day run on to the next.
    private static DateTime CloseOf(DateOnly date, IBarSchedule schedule, PriceFile prices)
    {
        var arePricesDated = schedule.Length.IsDaily && prices.First.TimeOfDay == TimeSpan.Zero && prices.Last.TimeOfDay == TimeSpan.Zero;
        return schedule.CloseOf(schedule.HasSessions || arePricesDated ? date : date.AddDays(1));
    }

    private DateTime Instant(PositionRow row, DateTimeZone? zone)
    {
        if (row.Time.Offset is { } offset)
        {
            return DateTime.SpecifyKind(row.Time.Clock - offset, DateTimeKind.Utc);
        }

        return new LocalClock(zone ?? DateTimeZone.Utc, timesRepeat: true).TryConvert(row.Time.Clock, out var utc)
            ? utc
            : throw table.Request.Error($"the clocks of {zone} skipped this time. Give it an offset, or name its zone with --time-zone NAME.", row.Line);
    }

    private void Check(PositionRow row, List<UniverseSettings> targets, IEnumerable<UniverseSettings> candidates)
    {
        if (!BookNames.IsValid(row.Book))
        {
            throw table.Request.Error(BookNames.Rule, row.Line, "book");
        }

        if (targets.Count == 0)
        {
            var advice = Spelling.Suggest(row.Symbol, candidates.SelectMany(NamedIn).Distinct());
            var owners = Prose.List(candidates.Select(universe => universe.Name));
            var cause = OccSymbol.Parse(row.Symbol) is { } listed
                ? $"is an option on {listed.Root}, which is not among the symbols of {owners}. Add it there."
                : $"is not among the symbols of {owners}. {advice}";
            throw table.Request.Error($"{Prose.Clip(row.Symbol)} {cause}", row.Line, "symbol");
        }

        targets.ForEach(universe => Check(row, universe));
    }

    private void Check(PositionRow row, UniverseSettings universe)
    {
        var terms = names[universe.Name].TermsOf(row.Symbol);
        if (universe.Of(row.Symbol).Kind != FactorKind.Price)
        {
            throw table.Request.Error($"{Prose.Clip(row.Symbol)} is a rate or a volatility, which cannot be held. Hold a bond, an option or a future on it.", row.Line, "symbol");
        }

        string? FaultOf(double price) => terms is not null ? terms.FaultOf(price)
            : universe.Of(row.Symbol).Moves.Allows(price) ? null
            : "it must be above zero, unless the symbol has moves: absolute.";
        if (row.Price is { } traded && FaultOf(traded) is { } fault)
        {
            throw table.Request.Error($"{fault} Leave it empty for the market's.", row.Line, "price");
        }

        if (row.Exercised && terms is not OptionTerms)
        {
            throw table.Request.Error($"{Prose.Clip(row.Symbol)} is no option, so it cannot be exercised. Leave the cell empty.", row.Line, "exercised");
        }
    }
}
