using System.Numerics.Tensors;
using StreamRisk.Models.Baselines;
using StreamRisk.Models.Dependence;
using StreamRisk.Models.Horizons;
using StreamRisk.Models.Marginals;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Series;
using StreamRisk.Numerics.Kernels;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Joint;

/// <summary>
/// Draws scenarios from a <see cref="CopulaModel"/> that is ready. A symbol with no model of its own takes t shocks and its
/// EWMA volatility; one that is not in the copula leans on the symbol with which it has lately moved most.
/// </summary>
internal sealed class CopulaScenarios(CopulaModel model, ReturnWindow window, EwmaCovariance ewma, int count, ulong seed)
{
    private const int RecentBars = 100;
    private static readonly StudentTKernel StandIn = new(EwmaScenarios.DegreesOfFreedom);

    private readonly float[][] scores = [.. model.Marginals.Select(_ => new float[count])];
    private readonly List<float[][]> projectionsByGroup = [];
    private readonly float[] shocks = new float[count];
    private readonly float[]?[] ownScores = new float[model.Marginals.Count][];
    private readonly PathSimulator paths = new(count, seed);
    private readonly PosteriorSpread spreads = new();
    private FixedPoints? points;

    /// <summary>While true, the scores of the last draw still hold, and a forecast only rescales them.</summary>
    public bool IsDrawn { get; set; }

    /// <summary>Whether a bar changes the scores, as well as their scale.</summary>
    public bool MovesEachBar => model.Dependence!.IsDynamic || model.Recent is not null || Outsiders().Any(symbol => ewma.Volatility(symbol) > 0);

    public void Simulate(Horizon horizon, ScenarioMatrix into)
    {
        if (!IsDrawn)
        {
            Draw(DrawAll);
            IsDrawn = true;
        }

        Scale(horizon, into);
    }

    /// <summary>One bar's scenarios from the vine, given the probability transforms of some of its columns.</summary>
    public void SimulateGiven(VineDependence vine, IReadOnlyDictionary<int, double> uniforms, Horizon horizon, ScenarioMatrix into)
    {
        Draw((start, columns) => vine.Vine.DrawGiven(start.ForVine, uniforms, columns));
        IsDrawn = false;
        Scale(horizon, into);
    }

    private void DrawAll(FixedPoints start, float[][] columns)
    {
        model.Dependence!.Draw(start, columns);
        if (model.Recent is { } recent)
        {
            start.Recent.Blend(recent, columns);
        }
    }

    private void Draw(Action<FixedPoints, float[][]> draw)
    {
        if (points?.Columns != model.Members.Length)
        {
            points = new(model.Members.Length, count, seed);
        }

        var columns = Array.ConvertAll(model.Members, symbol => symbol < 0 ? new float[count] : scores[symbol]);
        draw(points, columns);
        Project(columns);
        var drawn = model.Members.Where(symbol => symbol >= 0).ToList();
        foreach (var outsider in Outsiders())
        {
            Attach(outsider, drawn);
            drawn.Add(outsider);
        }
    }

    private void Project(float[][] columns)
    {
        while (projectionsByGroup.Count < model.Groups.Length)
        {
            projectionsByGroup.Add([.. Enumerable.Range(0, CommonVolatility.MostComponents).Select(_ => new float[count])]);
        }

        foreach (var (group, projections) in model.Groups.Zip(projectionsByGroup))
        {
            group.Common.Project(group.Own(columns), projections);
        }
    }

    private void Attach(int outsider, List<int> drawn)
    {
        var own = ownScores[outsider] ??= Sobol.NormalScores(1, count, Rng.Derive(seed, -1 - outsider))[0];
        var (nearest, rho) = drawn.Select(symbol => (Symbol: symbol, Rho: window.Correlation(outsider, symbol, RecentBars).Value))
            .DefaultIfEmpty((Symbol: outsider, Rho: 0)).MaxBy(candidate => Math.Abs(candidate.Rho));
        TensorPrimitives.Multiply(own, (float)Math.Sqrt(1 - rho * rho), scores[outsider]);
        TensorPrimitives.MultiplyAdd(scores[nearest], (float)rho, scores[outsider], scores[outsider]);
    }

    private void Scale(Horizon horizon, ScenarioMatrix into)
    {
        for (var symbol = 0; symbol < scores.Length; symbol++)
        {
            if (model.Marginals[symbol] is { } marginal)
            {
                Fill(symbol, marginal, horizon, into.Rows[symbol]);
                into.Cover(symbol, spreads.Of(marginal, model.CommonScale(symbol, horizon.Bars), horizon, symbol));
            }
            else
            {
                StandIn.FromNormal(scores[symbol], shocks);
                TensorPrimitives.Multiply(shocks, (float)Math.Sqrt(1 - 2 / EwmaScenarios.DegreesOfFreedom), shocks);
                EwmaScenarios.Fill(ewma, symbol, shocks, paths, horizon, into);
            }
        }
    }

    private void Fill(int symbol, Marginal marginal, Horizon horizon, float[] row)
    {
        if (model.GroupOf(symbol) is var (group, place))
        {
            model.Groups[group].Common.Correlate(place, horizon.Bars, scores[symbol], projectionsByGroup[group], shocks);
            marginal.Shocks(shocks, shocks);
            TensorPrimitives.Multiply(shocks, (float)model.CommonScale(symbol, horizon.Bars), shocks);
        }
        else
        {
            marginal.Shocks(scores[symbol], shocks);
        }

        if (horizon.Bars == 1)
        {
            marginal.Returns(shocks, row);
            TensorPrimitives.Multiply(row, horizon.Factor(symbol, 0), row);
        }
        else
        {
            marginal.StartPaths(paths.Variances);
            paths.Run(shocks, marginal.Step, horizon, symbol, row);
            PathSimulator.DropLaterMeans((float)marginal.Mean, horizon, symbol, row);
        }
    }

    private IEnumerable<int> Outsiders() => Enumerable.Range(0, scores.Length).Except(model.Members);
}
