using System.Numerics.Tensors;
using StreamRisk.Models.Baselines;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Rolling;
using StreamRisk.Numerics.Kernels;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Joint;

/// <summary>
/// Draws scenarios from a <see cref="CopulaModel"/> that is ready. A symbol with no model of its own takes t shocks and its
/// EWMA volatility; one that is not in the copula leans on the symbol with which it has lately moved most.
/// </summary>
internal sealed class CopulaScenarios(
    CopulaModel model, ReturnWindow window, EwmaCovariance ewma, IReadOnlyList<Confidence> confidences, int count, ulong seed)
{
    private const int RecentBars = 100;
    private static readonly StudentTKernel StandIn = new(EwmaScenarios.DegreesOfFreedom);

    private readonly float[][] shocks = [.. model.Marginals.Select(_ => new float[count])];
    private readonly float[]?[] ownScores = new float[model.Marginals.Count][];
    private readonly PathSimulator paths = new(count, seed);
    private FixedPoints? points;

    /// <summary>While true, the shocks of the last draw still hold, and a forecast only rescales them.</summary>
    public bool IsDrawn { get; set; }

    /// <summary>Whether a bar changes the shocks, as well as their scale.</summary>
    public bool MovesEachBar => model.Dependence!.IsDynamic || Outsiders().Any(symbol => ewma.Volatility(symbol) > 0);

    public void Simulate(Horizon horizon, ScenarioMatrix into)
    {
        if (!IsDrawn)
        {
            Draw(model.Dependence!.Draw);
            IsDrawn = true;
        }

        Scale(horizon, into);
    }

    /// <summary>One bar's scenarios from the vine, given the probability transforms of some of its columns.</summary>
    public void SimulateGiven(VineDependence vine, IReadOnlyDictionary<int, double> uniforms, Horizon horizon, ScenarioMatrix into)
    {
        Draw((start, scores) => vine.Vine.DrawGiven(start.ForVine, uniforms, scores));
        IsDrawn = false;
        Scale(horizon, into);
    }

    private void Draw(Action<FixedPoints, float[][]> draw)
    {
        if (points?.Columns != model.Members.Length)
        {
            points = new(model.Members.Length, count, seed);
        }

        draw(points, Array.ConvertAll(model.Members, symbol => symbol < 0 ? new float[count] : shocks[symbol]));
        var drawn = model.Members.Where(symbol => symbol >= 0).ToList();
        foreach (var outsider in Outsiders())
        {
            Attach(outsider, drawn);
            drawn.Add(outsider);
        }

        for (var symbol = 0; symbol < shocks.Length; symbol++)
        {
            var row = shocks[symbol];
            if (model.Marginals[symbol] is { } marginal)
            {
                marginal.Shocks(row, row);
            }
            else
            {
                StandIn.FromNormal(row, row);
                TensorPrimitives.Multiply(row, (float)Math.Sqrt(1 - 2 / EwmaScenarios.DegreesOfFreedom), row);
            }
        }
    }

    private void Attach(int outsider, List<int> drawn)
    {
        var own = ownScores[outsider] ??= Sobol.NormalScores(1, count, Rng.Derive(seed, -1 - outsider))[0];
        var (nearest, rho) = drawn.Select(symbol => (Symbol: symbol, Rho: window.Correlation(outsider, symbol, RecentBars)))
            .DefaultIfEmpty((Symbol: outsider, Rho: 0)).MaxBy(candidate => Math.Abs(candidate.Rho));
        TensorPrimitives.Multiply(own, (float)Math.Sqrt(1 - rho * rho), shocks[outsider]);
        TensorPrimitives.MultiplyAdd(shocks[nearest], (float)rho, shocks[outsider], shocks[outsider]);
    }

    private void Scale(Horizon horizon, ScenarioMatrix into)
    {
        for (var symbol = 0; symbol < shocks.Length; symbol++)
        {
            var row = into.Rows[symbol];
            if (model.Marginals[symbol] is not { } marginal)
            {
                EwmaScenarios.Fill(ewma, symbol, shocks[symbol], paths, horizon, into);
                continue;
            }

            if (horizon.Bars == 1)
            {
                marginal.Returns(shocks[symbol], row);
                TensorPrimitives.Multiply(row, horizon.Factor(symbol, 0), row);
            }
            else
            {
                marginal.StartPaths(paths.Variances);
                paths.Run(shocks[symbol], marginal.Step, horizon, symbol, row);
            }

            into.Cover(symbol, PosteriorSpread.Of(marginal, confidences));
        }
    }

    private IEnumerable<int> Outsiders() => Enumerable.Range(0, shocks.Length).Except(model.Members);
}
