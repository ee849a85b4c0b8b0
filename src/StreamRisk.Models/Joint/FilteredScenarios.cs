using StreamRisk.Models.Baselines;
using StreamRisk.Models.Horizons;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Series;
using StreamRisk.Models.Specification;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Joint;

/// <summary>
/// Filtered historical simulation: each bar of the window is a scenario, with every symbol's return divided by its volatility
/// then and multiplied by its volatility now. Over longer horizons, paths are drawn from those bars.
/// </summary>
internal sealed class FilteredScenarios(ModelSpec spec, CopulaModel fits, ReturnWindow window, EwmaCovariance ewma)
{
    private PathSimulator? paths;

    private int Rows => Math.Clamp(window.MostObservations, 1, spec.Window);

    public int Count(int horizon) => horizon == 1 ? Rows : spec.Scenarios;

    public void Simulate(Horizon horizon, ScenarioMatrix into)
    {
        int[] covered = [.. Enumerable.Range(0, into.Symbols).Where(symbol => window.Observations(symbol) >= EwmaCovariance.MinimumReturns)];
        var rows = CompleteBars.Of(Residuals(), Rows, covered);
        var picks = Picks(rows.Length, into.Count);
        if (paths?.Variances.Length != into.Count)
        {
            paths = new(into.Count, spec.Seed);
        }

        foreach (var symbol in Enumerable.Range(0, into.Symbols).Except(covered))
        {
            into.Clear(symbol);
        }

        foreach (var symbol in covered)
        {
            Fill(symbol, Array.ConvertAll(picks, pick => (float)rows[pick][symbol]), paths, horizon, into);
        }
    }

    private void Fill(int symbol, float[] shocks, PathSimulator simulator, Horizon horizon, ScenarioMatrix into)
    {
        if (fits.Marginals[symbol] is not { } marginal)
        {
            EwmaScenarios.Fill(ewma, symbol, shocks, simulator, horizon, into);
            return;
        }

        marginal.StartPaths(simulator.Variances);
        simulator.Run(shocks, marginal.Step, horizon, symbol, into.Rows[symbol]);
        PathSimulator.DropLaterMeans((float)marginal.Mean, horizon, symbol, into.Rows[symbol]);
        into.Cover(symbol);
    }

    /// <summary>By scenario, its row. Each row is taken equally often, and chance gives the remainder.</summary>
    private int[] Picks(int rows, int scenarios)
    {
        var random = new Rng(spec.Seed);
        var even = scenarios - scenarios % rows;
        return [.. Enumerable.Range(0, scenarios).Select(scenario => scenario < even ? scenario % rows : random.Next(rows))];
    }

    /// <summary>By bar of the window and by symbol. A symbol without a fit of its own is filtered by its EWMA volatility.</summary>
    private double[][] Residuals()
    {
        var bars = window.Last(window.Count);
        var residuals = Array.ConvertAll(bars, bar => new double[bar.Length]);
        for (var symbol = 0; symbol < fits.Marginals.Count; symbol++)
        {
            var returns = Array.ConvertAll(bars, bar => bar[symbol]);
            var column = fits.Marginals[symbol]?.Residuals(returns) ?? EwmaCovariance.Residuals(returns);
            for (var bar = 0; bar < bars.Length; bar++)
            {
                residuals[bar][symbol] = column[bar];
            }
        }

        return residuals;
    }
}
