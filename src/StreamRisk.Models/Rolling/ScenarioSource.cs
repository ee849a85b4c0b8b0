using System.Numerics.Tensors;
using StreamRisk.Models.Baselines;
using StreamRisk.Models.Horizons;
using StreamRisk.Models.Joint;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Seasonality;
using StreamRisk.Models.Series;
using StreamRisk.Models.Specification;
using StreamRisk.Numerics.Distributions;

namespace StreamRisk.Models.Rolling;

/// <summary>Chooses the model that the scenarios come from, and holds its buffers. Nothing here needs saving.</summary>
/// <param name="calendars">By symbol, the name of its calendar.</param>
internal sealed class ScenarioSource(ModelSpec spec, ReturnWindow window, EwmaCovariance ewma, CopulaModel copula, string[] calendars)
{
    private readonly Dictionary<int, ScenarioMatrix> byHorizon = [];
    private readonly FilteredScenarios filtered = new(spec, copula, window, ewma);
    private readonly StaggeredCloses closes = new(window, Array.ConvertAll(calendars, calendar => calendar == CalendarSeasons.Universe));
    private EwmaScenarios? weighted;
    private CopulaScenarios? fitted;
    private ConditionalScenarios? conditional;

    /// <summary>Whether a fitted model is in force. Filtered historical simulation needs no copula.</summary>
    public bool HasFit => spec.Kind == ModelKind.Fhs ? copula.Marginals.Any(marginal => marginal is not null) : copula.IsReady;

    /// <summary>That of a symbol's scenarios for one bar, without drawing them.</summary>
    public double Volatility(int symbol) =>
        spec.Kind == ModelKind.Hs ? 0
        : HasFit && copula.Marginals[symbol] is { } marginal ? marginal.Volatility * copula.CommonScale(symbol, bars: 1)
        : ewma.Volatility(symbol);

    public void BarClosed()
    {
        closes.WindowChanged();
        if (fitted is { MovesEachBar: true })
        {
            fitted.IsDrawn = false;
        }
    }

    public void ModelChanged()
    {
        closes.WindowChanged();
        fitted?.IsDrawn = false;
    }

    public ScenarioMatrix Simulate(Horizon horizon) => byHorizon[horizon.Bars] = Simulate(horizon, byHorizon.GetValueOrDefault(horizon.Bars));

    /// <param name="spare">Is filled, if it has the right size.</param>
    public ScenarioMatrix Simulate(Horizon horizon, ScenarioMatrix? spare)
    {
        var count = spec.Kind switch
        {
            ModelKind.Hs => HistoricalSimulation.Count(window, horizon.Bars, spec.Scenarios),
            ModelKind.Fhs when HasFit => filtered.Count(horizon.Bars),
            _ => spec.Scenarios,
        };
        var scenarios = spare?.Count == count ? spare : new(ewma.Symbols, count);
        if (spec.Kind == ModelKind.Hs)
        {
            HistoricalSimulation.Simulate(window, horizon.Bars, spec.Seed, scenarios);
        }
        else if (spec.Kind == ModelKind.Fhs && HasFit)
        {
            weighted = null;
            filtered.Simulate(horizon, scenarios);
        }
        else if (copula.IsReady)
        {
            weighted = null;
            (fitted ??= new(copula, window, ewma, count, spec.Seed)).Simulate(horizon, scenarios);
        }
        else
        {
            (weighted ??= new(ewma, heavyTails: spec.IsFitted(), count, spec.Seed)).Simulate(horizon, scenarios);
        }

        closes.Apply(horizon.Bars, scenarios);
        return scenarios;
    }

    public ScenarioMatrix SimulateGiven(Horizon next, IReadOnlyDictionary<int, double> moves)
    {
        if (copula.IsReady)
        {
            conditional ??= new(copula, window, new(copula, window, ewma, ConditionalScenarios.Count, spec.Seed));
            if (conditional.Given(next, moves) is { } byVine)
            {
                return byVine;
            }
        }

        var unconditional = Simulate(next);
        var shocks = new RareShocks(moves, symbol => GaussianRange(unconditional, symbol), window);
        var result = LinearConditioning.Given(unconditional, shocks.Ordinary);
        if (shocks.HaveExcess)
        {
            shocks.AddExcess(result, unconditional);
        }

        return result;
    }

    private static (double Low, double High) GaussianRange(ScenarioMatrix scenarios, int symbol)
    {
        var mean = TensorPrimitives.Average(scenarios.Row(symbol));
        var reach = scenarios.Volatility(symbol) * Normal.Quantile(1 - RareShocks.Rarest);
        return (mean - reach, mean + reach);
    }
}
