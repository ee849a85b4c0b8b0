using StreamRisk.Contracts;
using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Markets;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Rolling;
using StreamRisk.Models.Specification;

namespace StreamRisk.Engine.Forecasts;

/// <summary>A forecast with what it was made from.</summary>
/// <param name="Priced">The positions that have a price.</param>
/// <param name="Modelled">Those of them that the scenarios cover.</param>
/// <param name="Risk">By horizon. Null where it is unknown.</param>
internal sealed record Assessed(Forecast Forecast, Exposures Priced, Exposures Modelled, BookRisk?[] Risk);

/// <summary>The risk of books at one set of prices, on the standing scenarios. It changes nothing.</summary>
internal sealed class Assessment(UniverseSettings settings, Market market, ModelRun model, Stresses stresses, OpenBar? open, DateTime asOf)
{
    // Keeps a forecast under a broker's limit of 1 MB, whatever the positions topic has named.
    private const int MostListed = 300;

    private readonly Dictionary<Book, TailRisk> standalone = [];

    public Valuation Valuation { get; } = market.Value(open);

    public DateTime AsOf => asOf;

    /// <summary>Null unless the scenarios cover something of a book that holds something.</summary>
    public static BookRisk? Measure(Revaluation? scenarios, Holdings holdings, Exposures modelled, int confidences, bool details) =>
        holdings is { Symbols: [], Unknown: [] } ? new(new TailRisk[confidences], [], [])
        : modelled.Symbols.Length == 0 ? null
        : scenarios?.Measure(modelled.Symbols, modelled.Amounts, details) is { } risk && IsFinite(risk) ? risk : null;

    /// <param name="traded">Replaces the book's holdings.</param>
    public Assessed Of(Book book, string kind, string id, (Holdings All, Holdings Own)? traded = null)
    {
        var holdings = traded?.All ?? book.Holdings;
        var priced = holdings.At(Valuation.UnitValues);
        var modelled = Modelled(priced);
        var risk = settings.Horizons.Select((_, horizon) => Measure(model.Scenarios(horizon), holdings, modelled, settings.Confidences.Count, details: true)).ToArray();
        var known = model.Scenarios(0) is null ? priced : modelled;
        string[] missing = known.Symbols.Length == holdings.Symbols.Length ? holdings.Unknown
            : [.. holdings.Symbols.Except(known.Symbols).Select(symbol => settings.Symbols[symbol]), .. holdings.Unknown];
        if (risk[0] is { } own && traded is null)
        {
            standalone[book] = own.Tails[^1];
        }

        var parts = book.Children.Count > 0 && risk[0] is not null ? Parts(book, traded?.Own ?? book.OwnHoldings) : null;
        var forecast = new Forecast
        {
            Id = id,
            Kind = kind,
            Universe = settings.Name,
            Book = book.Name,
            AsOf = asOf,
            Currency = settings.Currency,
            Value = priced.Symbols.Length == holdings.Symbols.Length && holdings.Unknown.Length == 0 ? priced.Amounts.Sum() : null,
            Model = Info(missing[..^holdings.Unknown.Length]),
            Risk = [.. risk.SelectMany(Figures)],
            Contributions = risk[0] is { } first ? Contributions(modelled, first) : [],
            StaleSymbols = [.. holdings.Symbols.Where(symbol => market.IsStale(symbol, open)).Select(symbol => settings.Symbols[symbol])],
            Incomplete = missing.Length > 0,
            MissingSymbols = missing.Length > 0 ? [.. missing.Take(MostListed)] : null,
            Children = parts is null ? null : Shortened(book, parts.ConvertAll(part => Share(part.Name, part.Exposures, modelled, risk[0]!))),
            Diversification = parts is null ? null
                : new(parts.Sum(part => part.Alone.Var) - risk[0]!.Tails[^1].Var, parts.Sum(part => part.Alone.Es) - risk[0]!.Tails[^1].Es),
            Stresses = stresses.Standing(priced),
        };
        return new(forecast, priced, modelled, risk);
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

    private Exposures Modelled(Exposures priced) => model.Scenarios(0) is { } scenarios ? priced.Where(scenarios.Covers) : Exposures.None;

    private TailRisk Alone(Exposures exposures) => model.Scenarios(0)?.Measure(exposures.Symbols, exposures.Amounts, details: false).Tails[^1] ?? default;

    private List<(string Name, Exposures Exposures, TailRisk Alone)> Parts(Book book, Holdings own)
    {
        var parts = new List<(string, Exposures, TailRisk)>();
        foreach (var child in book.Children.Values)
        {
            var exposures = Modelled(child.Holdings.At(Valuation.UnitValues));
            parts.Add((child.Name, exposures, standalone.TryGetValue(child, out var known) ? known : Alone(exposures)));
        }

        if (Modelled(own.At(Valuation.UnitValues)) is { Symbols.Length: > 0 } direct)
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
            var (amount, var, es) = (exposures.Amounts[i], risk.MarginalVar[i], risk.MarginalEs[i]);
            contributions[i] = new(settings.Symbols[exposures.Symbols[i]], amount, amount * es) { Var = amount * var, MarginalVar = var, MarginalEs = es };
        }

        return contributions;
    }

    private ModelInfo Info(string[] unmodelled)
    {
        var standing = model.Model.Standing;
        return unmodelled.Length > 0 && standing.Status != ModelStatus.Warming
            ? new(standing.Name, standing.Version, ModelStatuses.Warming) { Detail = $"No price, or too few returns, of {string.Join(", ", unmodelled)}." }
            : new(standing.Name, standing.Version, Names.Of(standing.Status)) { Detail = standing.Detail };
    }
}
