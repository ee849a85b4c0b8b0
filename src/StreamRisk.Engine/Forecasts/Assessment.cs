using StreamRisk.Contracts;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Ledger;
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
/// <param name="staleness">Whether a position in a symbol is carried at an old price.</param>
internal sealed class Assessment(
    UniverseSettings settings,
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

    private readonly IReadOnlyList<StressScenarios> stresses = drawing.Stresses.Standing(valuation);
    private readonly Dictionary<Book, TailRisk> standalone = [];
    private readonly bool?[] stale = new bool?[settings.Symbols.Count];

    public Valuation Valuation => valuation;

    public Drawing Drawing => drawing;

    public Moment Moment => moment;

    public PendingCosts Pending => pending;

    /// <summary>Null unless the scenarios cover something of a book that holds something.</summary>
    /// <param name="measure">Null without scenarios.</param>
    public BookRisk? RiskOf(Holdings holdings, Exposures modelled, Func<Exposures, BookRisk>? measure) =>
        holdings.IsEmpty ? new(new TailRisk[settings.Confidences.Count], [], [])
        : modelled.Symbols.Length > 0 && measure?.Invoke(modelled) is { } risk && IsFinite(risk) ? risk
        : null;

    /// <summary>At the highest confidence and first horizon, and nothing else.</summary>
    public TailRisk? Headline(Book book)
    {
        var holdings = book.HoldingsAt(moment);
        return RiskOf(holdings, Modelled(holdings.At(valuation)), drawing.Scenarios[0] is { } scenarios ? scenarios.MeasureTails : null)?.Tails[^1];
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
        new() { Id = id, Kind = kind, Universe = settings.Name, Book = book.Name, AsOf = asOf, Currency = settings.Currency, Model = Info([]), Intraday = drawing.Info };

    public double? ValueOf(Holdings holdings, Exposures priced) =>
        priced.Symbols.Length == holdings.Symbols.Length && !holdings.HoldsUnknown ? Known(priced.ValueAt(valuation)) : null;

    public IEnumerable<int> Stale(Holdings holdings) => holdings.Symbols.Where(symbol => stale[symbol] ??= staleness(symbol));

    public StressResult Stress(StressScenarios test, Book book)
    {
        var holdings = book.HoldingsAt(moment);
        var priced = holdings.At(valuation);
        return test.Apply(priced, LeftOut(holdings, priced));
    }

    /// <summary>Adds what each position changes by being there at all. It costs one more measurement for each.</summary>
    public Forecast WithIncrements(Assessed assessed) => assessed.Risk[0]?.Tails[^1] is not { } whole ? assessed.Forecast : assessed.Forecast with
    {
        Contributions = [.. assessed.Forecast.Contributions.Select((part, i) =>
        {
            var rest = Alone(assessed.Modelled.Where(symbol => symbol != assessed.Modelled.Symbols[i]));
            return part with { IncrementalVar = whole.Var - rest.Var, IncrementalEs = whole.Es - rest.Es };
        })],
    };

    // Absurd prices can overflow the scenarios. The risk is then unknown, which must not stop the other books.
    private static bool IsFinite(BookRisk risk) =>
        double.IsFinite(risk.Tails.Sum(tail => tail.Var + tail.Es + (tail.VarInterval?.High ?? 0) + (tail.EsInterval?.High ?? 0)) + risk.MarginalEs.Sum() + risk.MarginalVar.Sum());

    private static double? Known(double amount) => double.IsFinite(amount) ? amount : null;

    private static double[]? Pair((double Low, double High)? interval) => interval is var (low, high) ? [low, high] : null;

    private static List<ChildContribution> Shortened(Book book, List<ChildContribution> children)
    {
        if (children.Count <= MostListed)
        {
            return children;
        }

        var bySize = children.OrderByDescending(child => Math.Abs(child.Es)).ToList();
        return [.. bySize[..MostListed], new($"{book.Name}/*", bySize[MostListed..].Sum(child => child.Var), bySize[MostListed..].Sum(child => child.Es))];
    }

    private static ChildContribution Share(string name, Exposures part, Exposures whole, BookRisk risk)
    {
        var (var, es) = (0.0, 0.0);
        for (var i = 0; i < part.Symbols.Length; i++)
        {
            var place = Array.BinarySearch(whole.Symbols, part.Symbols[i]);
            (var, es) = (var + part.Amounts[i] * risk.MarginalVar[place], es + part.Amounts[i] * risk.MarginalEs[place]);
        }

        return new(name, var, es);
    }

    private Assessed Of(Book book, Holdings holdings, Holdings own, string kind, string id)
    {
        var priced = holdings.At(valuation);
        var modelled = Modelled(priced);
        BookRisk?[] risk = [.. settings.Horizons.Select((_, horizon) => RiskOf(holdings, modelled, drawing.Scenarios[horizon] is { } scenarios ? scenarios.Measure : null))];
        var unpriced = LeftOut(holdings, priced);
        var covered = drawing.Scenarios[0] is null ? priced : modelled;
        var missing = LeftOut(holdings, covered);
        var parts = book.Children.Count > 0 && risk[0] is not null ? Parts(book, own) : null;
        var forecast = Blank(book, kind, id) with
        {
            Value = ValueOf(holdings, priced),
            Model = Info(NamesOutside(holdings, covered)),
            Risk = [.. risk.SelectMany(Figures)],
            Contributions = risk[0] is { } first ? Contributions(modelled, first) : [],
            StaleSymbols = [.. Stale(holdings).Select(symbol => settings.Symbols[symbol])],
            Pending = pending.Of(priced),
            Incomplete = missing is not null,
            MissingSymbols = missing,
            Children = parts is null ? null : Shortened(book, parts.ConvertAll(part => Share(part.Name, part.Exposures, modelled, risk[0]!))),
            Diversification = parts is null ? null : new(parts.Sum(part => part.Alone.Var) - risk[0]!.Tails[^1].Var, parts.Sum(part => part.Alone.Es) - risk[0]!.Tails[^1].Es),
            Stresses = stresses.Count == 0 ? null : [.. stresses.Select(test => test.Apply(priced, unpriced))],
        };
        var overflows = modelled.Symbols.Length > 0 && risk[0] is null;
        var failure = overflows ? "Its risk overflows. A position or a price is absurd." : stresses.Select((test, index) => test.FailureOf(forecast.Stresses![index], priced)).FirstOrDefault(cause => cause is not null);
        return new(forecast, holdings, priced, modelled, risk) { Failure = failure };
    }

    private string[] NamesOutside(Holdings holdings, Exposures kept) =>
        kept.Symbols.Length == holdings.Symbols.Length ? [] : [.. holdings.Symbols.Except(kept.Symbols).Select(symbol => settings.Symbols[symbol])];

    /// <summary>Null if nothing is.</summary>
    private string[]? LeftOut(Holdings holdings, Exposures kept) => kept.Symbols.Length == holdings.Symbols.Length && holdings.Unknown is []
        ? null
        : [.. NamesOutside(holdings, kept).Union(holdings.Unknown).Take(MostListed)];

    private Exposures Modelled(Exposures priced) => drawing.Scenarios[0] is { } scenarios ? priced.Where(scenarios.Covers) : Exposures.None;

    private TailRisk Alone(Exposures exposures) => drawing.Scenarios[0]?.MeasureTails(exposures).Tails[^1] ?? default;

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

    private Contribution[] Contributions(Exposures exposures, BookRisk risk)
    {
        var contributions = new Contribution[exposures.Symbols.Length];
        for (var i = 0; i < contributions.Length; i++)
        {
            var symbol = exposures.Symbols[i];
            var size = exposures.Amounts[i];
            var money = valuation.Exposures[symbol] / valuation.Sizes[symbol];
            contributions[i] = new(settings.Symbols[symbol], size * money, size * risk.MarginalEs[i])
            {
                Var = size * risk.MarginalVar[i],
                MarginalVar = Known(risk.MarginalVar[i] / money),
                MarginalEs = Known(risk.MarginalEs[i] / money),
            };
        }

        return contributions;
    }

    private ModelInfo Info(string[] unmodelled) => unmodelled.Length > 0 && standing.Status != ModelStatus.Warming
        ? new(standing.Name, standing.Version, ModelStatuses.Warming) { Detail = $"No price, or too few returns, of {string.Join(", ", unmodelled)}." }
        : new(standing.Name, standing.Version, Names.Of(standing.Status)) { Detail = standing.Detail };
}
