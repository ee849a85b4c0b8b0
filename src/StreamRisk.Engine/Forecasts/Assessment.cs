using StreamRisk.Contracts;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Marks;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Rolling;
using StreamRisk.Models.Specification;

namespace StreamRisk.Engine.Forecasts;

/// <summary>A forecast with what it was made from.</summary>
/// <param name="Priced">The positions that have a price.</param>
/// <param name="Modelled">Those of them that the scenarios cover.</param>
/// <param name="Risk">By horizon. Null where it is unknown.</param>
internal sealed record Assessed(Forecast Forecast, Holdings Holdings, Exposures Priced, Exposures Modelled, BookRisk?[] Risk)
{
    /// <summary>Why a figure is unknown, if that is not for want of data.</summary>
    public string? Failure { get; init; }
}

/// <summary>The risk of books at one set of prices and one moment of the ledger, on one drawing of scenarios. It changes nothing.</summary>
/// <param name="staleness">Whether a factor is carried at an old price.</param>
internal sealed class Assessment(
    UniverseSettings settings,
    Instruments instruments,
    ModelStanding standing,
    Drawing drawing,
    Valuation valuation,
    PendingCosts pending,
    Func<int, bool> staleness,
    Moment moment,
    DateTime asOf)
{
    /// <summary>Keeps a forecast under a broker's limit of 1 MB, whatever the positions topic has named.</summary>
    private const int MostListed = 300;

    /// <summary>Each increment costs a measurement of the whole book, so they grow with the square of its length.</summary>
    private const int MostIncrements = 600;

    private readonly IReadOnlyList<StressScenarios> stresses = drawing.Stresses.Standing(valuation);
    private readonly Dictionary<Book, TailRisk> standalone = [];
    private readonly bool?[] stale = new bool?[settings.Symbols.Count];

    public Valuation Valuation => valuation;

    public Drawing Drawing => drawing;

    public Moment Moment => moment;

    public PendingCosts Pending => pending;

    /// <summary>Null unless the scenarios cover something of a book that holds something.</summary>
    /// <param name="measure">Null without scenarios.</param>
    public BookRisk? RiskOf(Holdings holdings, Exposures modelled, Func<Exposures, Valuation, BookRisk>? measure) =>
        holdings.IsEmpty ? new(new TailRisk[settings.Confidences.Count], [], [])
        : modelled.Symbols.Length > 0 && measure?.Invoke(modelled, valuation) is { } risk && IsFinite(risk) ? risk
        : null;

    /// <summary>What the book's limits on risk bound, and nothing else.</summary>
    public Glance Glance(Book book)
    {
        var holdings = book.HoldingsAt(moment);
        var priced = holdings.At(valuation);
        var risk = RiskOf(holdings, Modelled(priced), drawing.Scenarios[0] is { } scenarios ? scenarios.MeasureTails : null)?.Tails[^1];
        return new(risk, book.Limits.Greeks.Count > 0 ? GreeksOf(book, holdings, priced) : null);
    }

    public Assessed Of(Book book, string kind, string id)
    {
        var assessed = Of(book, book.HoldingsAt(moment), book.Account.HoldingsAt(moment), kind, id);
        if (assessed.Risk[0] is { } risk)
        {
            standalone[book] = risk.Tails[^1];
        }

        return assessed;
    }

    /// <summary>As it would be after these trades.</summary>
    public Assessed Of(Book book, Holdings trades, string id)
    {
        var own = Holdings.Sum([book.Account.HoldingsAt(moment), trades]).WithoutFlat();
        var below = book.HoldingsAt(moment);
        return Of(book, Holdings.Sum([own, below with { Symbols = [], Sizes = [] }, .. book.Children.Values.Select(child => child.HoldingsAt(moment))]), own, ForecastKinds.Live, id);
    }

    /// <summary>With no figure at all.</summary>
    public Forecast Blank(Book book, string kind, string id) =>
        new() { Id = id, Kind = kind, Universe = settings.Name, Book = book.Name, AsOf = asOf, Currency = settings.Currency, Model = Info([], notes: null), Intraday = drawing.Info };

    public double? ValueOf(Holdings holdings, Exposures priced) =>
        priced.Symbols.Length == holdings.Symbols.Length && !holdings.HoldsUnknown ? Known(priced.ValueAt(valuation)) : null;

    public IEnumerable<int> Stale(Holdings holdings) => holdings.Symbols.Where(symbol => Array.Exists(valuation.FactorsOf(symbol), IsStale));

    public StressResult Stress(StressScenarios test, Book book)
    {
        var holdings = book.HoldingsAt(moment);
        var priced = holdings.At(valuation);
        return test.Apply(priced, valuation, LeftOut(holdings, priced));
    }

    /// <summary>Adds the Greeks of each option and bond, and what each position changes by being there at all.</summary>
    public Forecast WithDetails(Assessed assessed)
    {
        var held = assessed.Modelled;
        var places = held.Symbols.Index().ToDictionary(each => instruments.NameOf(each.Item), each => each.Index);
        var isTooLong = held.Symbols.Count(instruments.IsDerived) > MostIncrements;
        Contribution Detailed(Contribution part, int place)
        {
            var symbol = held.Symbols[place];
            var whole = assessed.Risk[0]!.Tails[^1];
            TailRisk? rest = isTooLong ? null : Alone(held.Where(other => other != symbol));
            var greeks = instruments.IsDerived(symbol) ? BookGreeks.Of(valuation[symbol], held.Amounts[place]) : null;
            return part with { IncrementalVar = whole.Var - rest?.Var, IncrementalEs = whole.Es - rest?.Es, Greeks = greeks };
        }

        return assessed.Forecast with
        {
            Contributions = [.. assessed.Forecast.Contributions.Select(part => places.TryGetValue(part.Symbol, out var place) ? Detailed(part, place) : part)],
        };
    }

    // Absurd prices can overflow the scenarios. The risk is then unknown, which must not stop the other books.
    private static bool IsFinite(BookRisk risk) =>
        double.IsFinite(risk.Tails.Sum(tail => tail.Var + tail.Es + (tail.VarInterval?.High ?? 0) + (tail.EsInterval?.High ?? 0)) + risk.MarginalEs.Sum() + risk.MarginalVar.Sum());

    private static double? Known(double amount) => double.IsFinite(amount) ? amount : null;

    private static double[]? Pair((double Low, double High)? interval) => interval is var (low, high) ? [low, high] : null;

    private Assessed Of(Book book, Holdings holdings, Holdings own, string kind, string id)
    {
        var priced = holdings.At(valuation);
        var modelled = Modelled(priced);
        BookRisk?[] risk = [.. settings.Horizons.Select((_, horizon) => RiskOf(holdings, modelled, drawing.Scenarios[horizon] is { } scenarios ? scenarios.Measure : null))];
        var unpriced = LeftOut(holdings, priced);
        var covered = drawing.Scenarios[0] is null ? priced : modelled;
        var missing = LeftOut(holdings, covered);
        var parts = book.Children.Count > 0 && risk[0] is not null ? Parts(book, own) : null;
        var notes = BookNotes.Of(holdings, modelled, valuation, instruments.Derived, () => drawing.Scenarios[0]?.FactorsFor(modelled));
        var underlyings = GreeksOf(book, holdings, priced);
        var forecast = Blank(book, kind, id) with
        {
            Value = ValueOf(holdings, priced),
            Model = Info(NamesOutside(holdings, covered), notes),
            Risk = [.. risk.SelectMany(Figures)],
            Contributions = risk[0] is { } first ? Contributions.OfPositions(modelled, first, valuation) : [],
            Factors = risk[0]?.Behind is { } behind ? RiskByKind.Of(modelled, valuation, risk[0]!, behind, drawing.Scenarios[0]!.FactorsFor(modelled)) : null,
            Greeks = underlyings is null ? null : BookGreeks.Total(underlyings),
            Underlyings = underlyings,
            Notes = notes,
            StaleSymbols = [.. Stale(holdings).Select(instruments.NameOf)],
            Pending = pending.Of(priced),
            Incomplete = missing is not null,
            MissingSymbols = missing,
            Children = parts is null ? null : Contributions.OfChildren(book.Name, parts.Select(part => (part.Name, part.Exposures)), modelled, risk[0]!),
            Diversification = parts is null ? null : new(parts.Sum(part => part.Alone.Var) - risk[0]!.Tails[^1].Var, parts.Sum(part => part.Alone.Es) - risk[0]!.Tails[^1].Es),
            Stresses = stresses.Count == 0 ? null : [.. stresses.Select(test => test.Apply(priced, valuation, unpriced))],
        };
        var overflows = modelled.Symbols.Length > 0 && risk[0] is null;
        var failure = overflows ? "Its risk overflows. A position or a price is absurd." : stresses.Select((test, index) => test.FailureOf(forecast.Stresses![index], priced)).FirstOrDefault(cause => cause is not null);
        return new(forecast, holdings, priced, modelled, risk) { Failure = failure };
    }

    private string[] NamesOutside(Holdings holdings, Exposures kept) =>
        kept.Symbols.Length == holdings.Symbols.Length ? [] : [.. holdings.Symbols.Except(kept.Symbols).Select(instruments.NameOf)];

    /// <summary>Null if nothing is.</summary>
    private string[]? LeftOut(Holdings holdings, Exposures kept) => kept.Symbols.Length == holdings.Symbols.Length && holdings.Unknown is []
        ? null
        : [.. NamesOutside(holdings, kept).Union(holdings.Unknown).Take(MostListed)];

    private Exposures Modelled(Exposures priced) => drawing.Scenarios[0] is { } scenarios ? scenarios.Covered(priced, valuation) : Exposures.None;

    private bool IsStale(int factor) => stale[factor] ??= staleness(factor);

    /// <summary>Null for a book that has no use for them, or of which nothing has a price.</summary>
    private List<UnderlyingSensitivities>? GreeksOf(Book book, Holdings holdings, Exposures priced)
    {
        var isWanted = book.Limits.Greeks.Count > 0 || (holdings.Symbols is [.., var last] && instruments.IsDerived(last));
        return isWanted && (priced.Symbols.Length > 0 || holdings.IsEmpty) ? BookGreeks.ByUnderlying(priced, valuation) : null;
    }

    private TailRisk Alone(Exposures exposures) => drawing.Scenarios[0]?.MeasureTails(exposures, valuation).Tails[^1] ?? default;

    private List<(string Name, Exposures Exposures, TailRisk Alone)> Parts(Book book, Holdings own)
    {
        var parts = new List<(string, Exposures, TailRisk)>();
        foreach (var child in book.Children.Values.Where(child => !child.IsRetired || !child.HoldingsAt(moment).IsEmpty))
        {
            var exposures = Modelled(child.HoldingsAt(moment).At(valuation));
            parts.Add((child.Name, exposures, standalone.TryGetValue(child, out var known) ? known : Alone(exposures)));
        }

        if (Modelled(own.At(valuation)) is { Symbols.Length: > 0 } direct)
        {
            parts.Add((book.Name, direct, Alone(direct)));
        }

        return parts;
    }

    private IEnumerable<RiskFigure> Figures(BookRisk? risk, int horizon) => (risk?.Tails ?? []).Select((tail, level) =>
        new RiskFigure(settings.Horizons[horizon], settings.Confidences[level].Level, tail.Var, tail.Es) { VarInterval = Pair(tail.VarInterval), EsInterval = Pair(tail.EsInterval) });

    private ModelInfo Info(string[] unmodelled, IReadOnlyList<InstrumentNote>? notes)
    {
        var unexplained = notes is null ? unmodelled : [.. unmodelled.Except(notes.Where(note => note.Kind == NoteKinds.Unpriced).Select(note => note.Symbol))];
        string?[] first = standing.Status == ModelStatus.Warming ? [standing.Detail]
            : unexplained.Length > 0 ? [$"No price, or too few returns, of {string.Join(", ", unexplained.Take(MostListed))}."]
            : [];
        return string.Join(' ', first.Concat(BookNotes.Details(notes)).OfType<string>()) is { Length: > 0 } detail
            ? new(standing.Name, standing.Version, ModelStatuses.Warming) { Detail = detail }
            : new(standing.Name, standing.Version, Names.Of(standing.Status)) { Detail = standing.Detail };
    }
}
