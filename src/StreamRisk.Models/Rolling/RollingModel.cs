using StreamRisk.Models.Baselines;
using StreamRisk.Models.Dependence;
using StreamRisk.Models.Joint;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Seasonality;
using StreamRisk.Models.Series;
using StreamRisk.Models.Specification;
using StreamRisk.Models.Vines;

namespace StreamRisk.Models.Rolling;

/// <summary>A joint model of some symbols, kept up to date bar by bar. A pure fold: the caller runs the fits.</summary>
internal sealed class RollingModel
{
    // A symbol that begins late brings a refit forward when it has this many returns.
    private const int NewcomerReturns = 100;

    private readonly ModelSpec spec;
    private readonly string[] symbols;
    private readonly ReturnWindow window;
    private readonly SeasonalFactors? seasons;
    private readonly EwmaCovariance ewma;
    private readonly CopulaModel copula;
    private readonly ScenarioSource scenarios;
    private RefitSchedule refits;
    private long bars;
    private bool intraday;

    /// <param name="saved">May be of other symbols or another spec: what applies is kept.</param>
    public RollingModel(ModelSpec spec, IReadOnlyList<string> symbols, RollingModelState? saved = null)
    {
        (this.spec, this.symbols) = (spec, [.. symbols]);
        List<string> rebuilt = [];
        var state = saved?.For(spec, this.symbols, rebuilt) ?? RollingModelState.Empty(spec, this.symbols);
        (Rebuilt, bars, intraday, refits) = (rebuilt, state.Bars, state.Intraday, state.Refits);
        window = new(state.Window, symbols.Count);
        seasons = spec.AdjustsForSeasons() ? new(symbols.Count, state.Seasons) : null;
        ewma = new(state.Ewma);
        copula = new(state.Copula);
        scenarios = new(spec, window, ewma, copula);
        PendingFit = refits.Pending is { } plan ? Job(plan) : null;
    }

    /// <summary>A sentence for each part of the saved state that could not be kept.</summary>
    public IReadOnlyList<string> Rebuilt { get; }

    /// <summary>The same object until it is adopted.</summary>
    public FitJob? PendingFit { get; private set; }

    /// <summary>Whether the bar has come with which the pending fit takes effect.</summary>
    public bool FitIsDue => bars >= refits.Pending?.Due;

    public VineCard? Card =>
        (copula.Dependence as VineDependence)?.Vine.Card(Array.ConvertAll(copula.Members, symbol => symbol < 0 ? "(removed)" : symbols[symbol]));

    public ModelStanding Standing =>
        !spec.IsFitted() ? BaselineStanding()
        : !copula.IsReady
            ? new(EwmaScenarios.StandInName, refits.Version, refits.Failure is null ? ModelStatus.Warming : ModelStatus.Fallback, refits.Failure ?? WarmingDetail())
        : FittedStanding(FitIsDue ? "A refit is overdue." : refits.Failure);

    /// <summary>Takes one closed bar. NaN is a return that was not observed.</summary>
    public void Observe(ReadOnlySpan<double> logReturns, BarSlot slot)
    {
        var bar = Array.ConvertAll(logReturns.ToArray(), value => double.IsFinite(value) ? value : double.NaN);
        seasons?.Adjust(bar, slot);
        (bars, intraday) = (bars + 1, intraday || slot.Count > 1);
        window.Add(bar, Math.Max(spec.Window + (int)(bars - refits.Pending?.Start ?? 0), HistoricalSimulation.Bars));
        ewma.Observe(bar);
        copula.Advance(bar);
        scenarios.BarClosed();
    }

    /// <summary>Begins a fit if one should begin at this bar. With <paramref name="immediate"/>, as at the end of history, it is due at once.</summary>
    public void ScheduleFit(bool immediate = false)
    {
        if (!spec.IsFitted() || window.Count < RefitSchedule.BarsForFirstFit(spec) || PendingFit is not null)
        {
            return;
        }

        var all = Enumerable.Range(0, symbols.Length);
        var newcomer = all.Any(symbol => ewma.Observations(symbol) == NewcomerReturns && !double.IsNaN(window.Latest[symbol]));
        var plan = immediate
            ? new(bars, bars, null)
            : refits.Next(spec, bars, copula.IsReady, newcomer, all.Where(symbol => copula.Marginals[symbol] is { NoLongerExplains: true }));
        if (plan is not null)
        {
            (refits, PendingFit) = (refits.Begin(plan), Job(plan));
        }
    }

    /// <summary>Puts the good parts of the pending fit in force, caught up to the last bar.</summary>
    public IReadOnlyList<FitReport> Adopt(FitResult result)
    {
        if (result.Plan.Start != refits.Pending?.Start)
        {
            throw new InvalidOperationException("The result is not that of the pending fit.");
        }

        copula.Adopt(result.Fitted, window.Last((int)(bars - result.Plan.Start)));
        (refits, PendingFit) = (refits.End(result), null);
        scenarios.ModelChanged();
        return result.Reports;
    }

    /// <summary>
    /// Log returns over the bars ahead, or null with too little history. Each horizon's matrix is reused: it holds until the
    /// next <see cref="Observe"/> or <see cref="Adopt"/>. No later result depends on whether this is called.
    /// </summary>
    public ScenarioMatrix? Simulate(IReadOnlyList<BarSlot> ahead) => HasHistory ? scenarios.Simulate(new(ahead, seasons)) : null;

    /// <summary>The next bar, given the log returns of some symbols in it. A new matrix, or null with too little history.</summary>
    public ScenarioMatrix? SimulateGiven(BarSlot next, IReadOnlyDictionary<int, double> logReturns) =>
        HasHistory ? scenarios.SimulateGiven(new([next], seasons), logReturns) : null;

    public RollingModelState Save() => new(spec, symbols, bars, intraday, window.Save(), seasons?.Save(), ewma.Save(), copula.Save(), refits);

    private bool HasHistory => bars >= EwmaCovariance.MinimumReturns;

    private FitJob Job(FitPlan plan)
    {
        var since = (int)(bars - plan.Start);
        return new(plan, spec, symbols, window.Last(spec.Window + since)[..^since], copula);
    }

    private ModelStanding BaselineStanding()
    {
        var needed = spec.Kind == ModelKind.Hs ? HistoricalSimulation.Bars : EwmaCovariance.MinimumReturns;
        return bars < needed ? new(spec.Name, 0, ModelStatus.Warming, $"{bars} of {needed} bars.") : new(spec.Name, 0, ModelStatus.Ok);
    }

    private string WarmingDetail() =>
        PendingFit is null ? $"{window.Count} of the {RefitSchedule.BarsForFirstFit(spec)} bars that the first fit needs." : "The first fit is under way.";

    private ModelStanding FittedStanding(string? trouble) =>
        new(spec.Name, refits.Version, trouble is null ? ModelStatus.Ok : ModelStatus.Stale, trouble, (int?)(bars - refits.LastGoodStart));
}
