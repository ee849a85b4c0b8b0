using System.Runtime.CompilerServices;
using StreamRisk.Models.Baselines;
using StreamRisk.Models.Dependence;
using StreamRisk.Models.Joint;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Seasonality;
using StreamRisk.Models.Series;
using StreamRisk.Models.Specification;
using StreamRisk.Models.Vines;

namespace StreamRisk.Models.Rolling;

/// <summary>
/// A joint model of some symbols, kept up to date bar by bar. A pure fold: the caller runs the fits. A move is a log return or a
/// difference, in any unit, and a symbol's scenarios are in the unit of its moves.
/// </summary>
internal sealed class RollingModel
{
    /// <summary>The most bars that <see cref="Amend"/> reaches back.</summary>
    public const int AmendableBars = SeasonalFactors.AmendableBars;

    // A symbol that begins late brings a refit forward when it has this many returns.
    private const int NewcomerReturns = 100;

    private readonly ModelSpec spec;
    private readonly string[] symbols;
    private readonly ReturnWindow window;
    private readonly CalendarSeasons? seasons;
    private readonly EwmaCovariance ewma;
    private readonly CopulaModel copula;
    private readonly ScenarioSource scenarios;

    // Amendments come in runs, so the fitted model goes through the window once for all of them, before it is next used.
    private readonly HashSet<int> awaitingRefilter = [];
    private RefitSchedule refits;
    private long bars;
    private bool intraday;

    /// <param name="saved">May be of other symbols or another spec: what applies is kept.</param>
    /// <param name="calendars">By symbol, the name of its own calendar; null for the universe's.</param>
    public RollingModel(ModelSpec spec, IReadOnlyList<string> symbols, RollingModelState? saved = null, IReadOnlyList<string?>? calendars = null)
    {
        this.spec = spec;
        this.symbols = [.. symbols];
        string[] calendarNames = [.. symbols.Select((_, symbol) => calendars?[symbol] ?? CalendarSeasons.Universe)];
        List<string> rebuilt = [];
        var state = saved?.For(spec, this.symbols, rebuilt) ?? RollingModelState.Empty(spec, this.symbols);
        Rebuilt = rebuilt;
        bars = state.Bars;
        intraday = state.Intraday;
        refits = state.Refits;
        window = new(state.Window, symbols.Count);
        seasons = spec.AdjustsForSeasons() ? new(calendarNames, calendar => state.SeasonsOf(calendar, calendarNames)) : null;
        ewma = new(state.Ewma);
        copula = new(state.Copula);
        scenarios = new(spec, window, ewma, copula, calendarNames);
        PendingFit = refits.Pending is { } plan ? Job(plan) : null;
    }

    /// <summary>A sentence for each part of the saved state that could not be kept.</summary>
    public IReadOnlyList<string> Rebuilt { get; }

    public ModelSpec Spec => spec;

    public IDailyMoves Usual => ewma;

    /// <summary>The same object until it is adopted, or until its window is amended.</summary>
    public FitJob? PendingFit { get; private set; }

    /// <summary>Whether the bar has come with which the pending fit takes effect.</summary>
    public bool FitIsDue => bars >= refits.Pending?.Due;

    public VineCard? Card => (Refiltered().Dependence as VineDependence)?.Vine
        .Card(Array.ConvertAll(copula.Members, symbol => symbol < 0 ? "(removed)" : symbols[symbol]))
        .WithRecent(copula.Recent?.Share ?? 0);

    public ModelStanding Standing =>
        !spec.IsFitted() ? BaselineStanding()
        : !scenarios.HasFit
            ? new(EwmaScenarios.StandInName, refits.Version, refits.Failure is null ? ModelStatus.Warming : ModelStatus.Fallback, refits.Failure ?? WarmingDetail())
        : FittedStanding(FitIsDue ? "A refit is overdue." : refits.Failure);

    /// <summary>Takes one closed bar in which every symbol has the same place. NaN is a move that was not observed.</summary>
    [OverloadResolutionPriority(1)]
    public void Observe(ReadOnlySpan<double> moves, BarSlot slot) => Observe(moves, ForAll(TradingSpan.Of(slot)));

    /// <summary>Takes one closed bar.</summary>
    /// <param name="moves">By symbol, the whole move since its last price. NaN, or a move over no time, is none.</param>
    /// <param name="spans">By symbol, the run of its own bars that the move covers.</param>
    public void Observe(ReadOnlySpan<double> moves, ReadOnlySpan<TradingSpan> spans)
    {
        Refiltered();
        bars++;
        var bar = new double[symbols.Length];
        for (var symbol = 0; symbol < bar.Length; symbol++)
        {
            var move = Usable(moves[symbol], spans[symbol]);
            bar[symbol] = seasons is null ? PerBar(symbol, move, spans[symbol]) : move;
            intraday |= spans[symbol].Last.Count > 1;
        }

        seasons?.Adjust(bars, bar, spans);
        window.Add(bar);
        TrimWindow();
        ewma.Observe(bar);
        copula.Advance(bar);
        scenarios.BarClosed();
    }

    /// <summary>Sees one more bar of adjusted returns, until the result is disposed. Meanwhile the model may only be read and drawn from.</summary>
    public Supposition Suppose(double[] bar) => new(bar, window, ewma, Refiltered(), scenarios);

    /// <summary>By symbol, the standard deviation of its next adjusted return. It is 0 for historical simulation, which has none.</summary>
    public double[] Volatilities()
    {
        Refiltered();
        return [.. symbols.Select((_, symbol) => scenarios.Volatility(symbol))];
    }

    /// <inheritdoc cref="Marginals.Marginal.Asymmetry"/>
    public double Asymmetry(int symbol) => copula.Marginals[symbol]?.Asymmetry ?? 0;

    /// <summary>The variance of a symbol's move over a run of its bars, in ordinary bars.</summary>
    public double Variance(int symbol, TradingSpan span) => seasons?.Variance(symbol, span) ?? span.Bars;

    /// <summary>
    /// Replaces the move that was observed so many bars ago, where 0 is the latest; NaN removes it. A bar that is no longer held is
    /// left alone. If the fit in force saw the old move, the symbol is fitted again.
    /// </summary>
    public void Amend(int symbol, int barsAgo, double move, TradingSpan span)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(barsAgo);
        if (barsAgo > AmendableBars || barsAgo >= window.Count)
        {
            return;
        }

        move = Usable(move, span);
        seasons?.Amend(symbol, bars - barsAgo, move, span);
        var value = PerBar(symbol, move, span);
        var since = window.Bars[^(barsAgo + 1)..];
        if (value.Equals(since[0][symbol]))
        {
            return;
        }

        ewma.Amend(symbol, since, value);
        window.Replace(symbol, barsAgo, value);
        awaitingRefilter.Add(symbol);
        scenarios.ModelChanged();
        if (barsAgo >= copula.Marginals[symbol]?.BarsSinceFit)
        {
            refits = refits.Refitting(symbol);
        }

        if (bars - barsAgo <= refits.Pending?.Start)
        {
            RestartFit();
        }
    }

    /// <summary>Drops all that is known of a symbol, which then begins as a new one does.</summary>
    public void Forget(int symbol)
    {
        Refiltered().Forget(symbol);
        window.Forget(symbol);
        ewma.Forget(symbol);
        seasons?.Forget(symbol);
        scenarios.ModelChanged();
        RestartFit();
    }

    /// <summary>Begins a fit if one should begin at this bar. With <paramref name="immediate"/>, as at the end of history, it is due at once.</summary>
    public void ScheduleFit(bool immediate = false)
    {
        if (!spec.IsFitted() || ewma.MostObservations < RefitSchedule.BarsForFirstFit(spec) || PendingFit is not null)
        {
            return;
        }

        var all = Enumerable.Range(0, symbols.Length);
        var newcomer = all.Any(symbol => ewma.Observations(symbol) == NewcomerReturns && !double.IsNaN(window.Latest[symbol]));
        var plan = immediate
            ? new(bars, bars, null)
            : refits.Next(spec, bars, scenarios.HasFit, newcomer, all.Where(symbol => Refiltered().Marginals[symbol] is { NoLongerExplains: true }));
        if (plan is not null)
        {
            refits = refits.Begin(plan);
            PendingFit = Job(plan);
        }
    }

    /// <summary>Puts the good parts of the pending fit in force, caught up to the last bar.</summary>
    public IReadOnlyList<FitReport> Adopt(FitResult result)
    {
        if (result.Plan.Start != refits.Pending?.Start || result.Plan.Revision != refits.Pending.Revision)
        {
            throw new InvalidOperationException("The result is not that of the pending fit.");
        }

        Refiltered().Adopt(result.Fitted, window.Last((int)(bars - result.Plan.Start)));
        refits = refits.End(result);
        PendingFit = null;
        TrimWindow();
        scenarios.ModelChanged();
        return result.Reports;
    }

    /// <summary>As the other overload, where all symbols have the same bars ahead.</summary>
    [OverloadResolutionPriority(1)]
    public ScenarioMatrix? Simulate(IReadOnlyList<BarSlot> ahead) => Simulate(ForAll(ahead));

    /// <summary>
    /// Moves over each symbol's own next bars, equally many for all, or null with too little history. Each horizon's matrix is
    /// reused: it holds until the model changes. No later result depends on whether this is called.
    /// </summary>
    public ScenarioMatrix? Simulate(IReadOnlyList<IReadOnlyList<BarSlot>> aheadBySymbol)
    {
        Refiltered();
        return HasHistory ? scenarios.Simulate(new(aheadBySymbol, seasons)) : null;
    }

    /// <summary>The same into a matrix of the caller's, or a new one if that will not do, which then holds whatever the model does.</summary>
    public ScenarioMatrix? SimulateInto(ScenarioMatrix? spare, IReadOnlyList<IReadOnlyList<BarSlot>> aheadBySymbol)
    {
        Refiltered();
        return HasHistory ? scenarios.Simulate(new(aheadBySymbol, seasons), spare) : null;
    }

    /// <summary>As the other overload, where all symbols have the same next bar.</summary>
    [OverloadResolutionPriority(1)]
    public ScenarioMatrix? SimulateGiven(BarSlot next, IReadOnlyDictionary<int, double> moves) => SimulateGiven(ForAll(next), moves);

    /// <summary>Each symbol's next bar, given the moves of some symbols in theirs. A new matrix, or null with too little history.</summary>
    public ScenarioMatrix? SimulateGiven(IReadOnlyList<BarSlot> nextBySymbol, IReadOnlyDictionary<int, double> moves)
    {
        Refiltered();
        return HasHistory ? scenarios.SimulateGiven(new([.. nextBySymbol.Select(next => new[] { next })], seasons), moves) : null;
    }

    public RollingModelState Save()
    {
        var byCalendar = seasons?.Save() ?? [];
        byCalendar.Remove(CalendarSeasons.Universe, out var ofUniverse);
        return new(spec, symbols, bars, intraday, window.Save(), ofUniverse, ewma.Save(), Refiltered().Save(), refits)
        {
            OtherSeasons = byCalendar.Count > 0 ? byCalendar : null,
        };
    }

    private bool HasHistory => ewma.MostObservations >= EwmaCovariance.MinimumReturns;

    private static double Usable(double move, TradingSpan span) => double.IsFinite(move) && span.Bars > 0 ? move : double.NaN;

    private double PerBar(int symbol, double move, TradingSpan span) => move / Math.Sqrt(Variance(symbol, span));

    private T[] ForAll<T>(T value) => [.. Enumerable.Repeat(value, symbols.Length)];

    private CopulaModel Refiltered()
    {
        if (awaitingRefilter.Count > 0)
        {
            copula.Refilter(awaitingRefilter, window.Last(window.Count));
            awaitingRefilter.Clear();
        }

        return copula;
    }

    // Not while a fit is pending: its job is made again from the window after a restart or an amendment.
    private void TrimWindow()
    {
        if (refits.Pending is null)
        {
            window.Trim(Math.Max(spec.Window, HistoricalSimulation.Bars));
        }
    }

    private void RestartFit()
    {
        if (refits.Pending is { } plan)
        {
            refits = refits with { Pending = plan with { Revision = plan.Revision + 1 } };
            PendingFit = Job(refits.Pending);
        }
    }

    private FitJob Job(FitPlan plan) => new(plan, spec, symbols, window.Covering(spec.Window, skipped: (int)(bars - plan.Start)), copula);

    private ModelStanding BaselineStanding()
    {
        var needed = spec.Kind == ModelKind.Hs ? HistoricalSimulation.Bars : EwmaCovariance.MinimumReturns;
        var observed = ewma.MostObservations;
        return observed < needed ? new(spec.Name, 0, ModelStatus.Warming, $"{observed} of {needed} bars.") : new(spec.Name, 0, ModelStatus.Ok);
    }

    private string WarmingDetail() =>
        PendingFit is null ? $"{ewma.MostObservations} of the {RefitSchedule.BarsForFirstFit(spec)} bars that the first fit needs." : "The first fit is under way.";

    private ModelStanding FittedStanding(string? trouble) =>
        new(spec.Name, refits.Version, trouble is null ? ModelStatus.Ok : ModelStatus.Stale, trouble, (int?)(bars - refits.LastGoodStart));
}
