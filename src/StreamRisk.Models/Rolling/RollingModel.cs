using StreamRisk.Models.Baselines;
using StreamRisk.Models.Joint;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Seasonality;

namespace StreamRisk.Models.Rolling;

/// <summary>A joint model of some symbols, kept up to date bar by bar. A pure fold: the caller runs the fits.</summary>
internal sealed class RollingModel
{
    private readonly ModelSpec spec;
    private readonly IReadOnlyList<string> symbols;
    private readonly ReturnWindow window;
    private readonly SeasonalFactors? seasons;
    private readonly EwmaCovariance ewma;
    private readonly Dictionary<int, ScenarioMatrix> buffers = [];
    private EwmaScenarios? ewmaScenarios;
    private long bars;

    public RollingModel(ModelSpec spec, IReadOnlyList<string> symbols, IReadOnlyList<Confidence> confidences, RollingModelState? saved = null)
    {
        (this.spec, this.symbols) = (spec, symbols);
        var savedIndex = symbols.Select(symbol => Array.IndexOf(saved?.Symbols ?? [], symbol)).ToArray();
        window = new(savedIndex, saved?.Window ?? [], saved?.Symbols.Length ?? 0);
        seasons = spec.Seasonality && IsFitted ? new(savedIndex, saved?.Seasons) : null;
        ewma = new(savedIndex, saved?.Ewma);
        bars = saved?.Bars ?? 0;
    }

    public IReadOnlyList<string> Rebuilt { get; } = [];

    public FitJob? PendingFit { get; private set; }

    public bool FitIsDue => PendingFit is not null;

    public ModelStanding Standing => IsFitted
        ? new("ewma-t", 0, ModelStatus.Warming, "No fit has been adopted yet.")
        : new(spec.Name, 0, bars < EwmaCovariance.MinimumReturns ? ModelStatus.Warming : ModelStatus.Ok);

    private bool IsFitted => spec.Kind is not (ModelKind.Hs or ModelKind.Ewma);

    public void Observe(ReadOnlySpan<double> logReturns, BarSlot slot)
    {
        var bar = logReturns.ToArray();
        seasons?.Adjust(bar, slot);
        window.Add(bar, Math.Max(spec.Window, HistoricalSimulation.Bars));
        ewma.Observe(bar);
        bars++;
    }

    public void ScheduleFit(bool immediate = false) => PendingFit = null;

    public IReadOnlyList<FitReport> Adopt(FitResult result)
    {
        PendingFit = null;
        return result.Reports;
    }

    public ScenarioMatrix? Simulate(IReadOnlyList<BarSlot> ahead)
    {
        if (bars < EwmaCovariance.MinimumReturns)
        {
            return null;
        }

        var count = spec.Kind == ModelKind.Hs ? HistoricalSimulation.Count(window, ahead.Count, spec.Scenarios) : spec.Scenarios;
        if (!buffers.TryGetValue(ahead.Count, out var scenarios) || scenarios.Count != count)
        {
            buffers[ahead.Count] = scenarios = new(symbols.Count, count);
        }

        if (spec.Kind == ModelKind.Hs)
        {
            HistoricalSimulation.Simulate(window, ahead.Count, spec.Seed, scenarios);
        }
        else
        {
            (ewmaScenarios ??= new(ewma, IsFitted, count, spec.Seed)).Simulate(new Horizon(ahead, seasons), scenarios);
        }

        return scenarios;
    }

    public ScenarioMatrix? SimulateGiven(BarSlot next, IReadOnlyDictionary<int, double> logReturns) =>
        Simulate([next]) is { } scenarios ? LinearConditioning.Given(scenarios, logReturns) : null;

    public RollingModelState Save() => new(spec, [.. symbols], bars, window.Save(), seasons?.Save(), ewma.Save());
}
