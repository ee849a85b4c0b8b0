using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using StreamRisk.Models.Dependence;
using StreamRisk.Models.Horizons;
using StreamRisk.Models.Risk;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Baselines;

/// <summary>Scenarios with an <see cref="EwmaCovariance"/>: Gaussian or, with <paramref name="heavyTails"/>, multivariate t.</summary>
internal sealed class EwmaScenarios(EwmaCovariance covariance, bool heavyTails, int count, ulong seed)
{
    /// <summary>The name of the heavy-tailed form, which stands in while there is no fit.</summary>
    public const string StandInName = "ewma-t";

    public const double DegreesOfFreedom = 6;

    private readonly CorrelatedShocks correlated = new(Independent(covariance.Symbols, heavyTails, count, seed));
    private readonly PathSimulator paths = new(count, seed);
    private readonly float[] shocks = new float[count];

    public void Simulate(Horizon horizon, ScenarioMatrix into)
    {
        correlated.Draw(covariance.Correlation, into.Rows);
        for (var symbol = 0; symbol < covariance.Symbols; symbol++)
        {
            into.Row(symbol).CopyTo(shocks);
            Fill(covariance, symbol, shocks, paths, horizon, into);
        }
    }

    /// <summary>Fills one row from shocks of unit variance. The variance moves on along each path.</summary>
    public static void Fill(EwmaCovariance covariance, int symbol, ReadOnlySpan<float> shocks, PathSimulator paths, Horizon horizon, ScenarioMatrix into)
    {
        if (!covariance.Covers(symbol))
        {
            into.Clear(symbol);
            return;
        }

        var row = into.Rows[symbol];
        paths.Variances.AsSpan().Fill(1);
        paths.Run(shocks, Step, horizon, symbol, row);
        TensorPrimitives.Multiply(row, (float)covariance.Volatility(symbol), row);
        into.Cover(symbol);
    }

    private static void Step(ReadOnlySpan<float> shocks, Span<float> variances, Span<float> moves)
    {
        var decay = (float)EwmaCovariance.Decay;
        TensorPrimitives.Multiply(shocks, shocks, moves);
        TensorPrimitives.Multiply(moves, 1 - decay, moves);
        TensorPrimitives.AddMultiply(moves, decay, variances, moves);
        for (var i = 0; i < shocks.Length; i++)
        {
            (variances[i], moves[i]) = (moves[i], MathF.Sqrt(variances[i]) * shocks[i]);
        }
    }

    private static float[][] Independent(int symbols, bool heavyTails, int count, ulong seed)
    {
        var scores = Sobol.NormalScores(symbols + 1, count, seed);
        if (heavyTails)
        {
            var scales = Array.ConvertAll(scores[symbols], score =>
                (float)Math.Sqrt((DegreesOfFreedom - 2) / ChiSquared.InvCDF(DegreesOfFreedom, Numerics.Distributions.Normal.Cdf(score))));
            Array.ForEach(scores, row => TensorPrimitives.Multiply<float>(row, scales, row));
        }

        return scores[..symbols];
    }
}
