using System.Numerics.Tensors;
using StreamRisk.Models.Marginals;
using StreamRisk.Models.Risk;

namespace StreamRisk.Models.Joint;

/// <summary>Makes the <see cref="DrawSpread"/> of a symbol's forecast.</summary>
internal sealed class PosteriorSpread
{
    private static readonly float[] Scores = [-5, -4, -3.3f, -2.7f, -2.2f, -1.7f, -1.1f, -0.4f, 0.4f, 1.1f, 1.7f, 2.2f, 2.7f, 3.3f, 4, 5];

    private float[] scores = [], shocks = [];

    /// <summary>Null for a point estimate. Over several bars, each draw has its expected variance and the shape of one bar.</summary>
    public DrawSpread? Of(Marginal marginal, double commonScale, Horizon horizon, int symbol)
    {
        var draws = marginal.Draws;
        if (draws == 1)
        {
            return null;
        }

        if (scores.Length != draws * Scores.Length)
        {
            (scores, shocks) = ([.. Enumerable.Repeat(Scores, draws).SelectMany(all => all)], new float[draws * Scores.Length]);
        }

        marginal.Shocks(scores, shocks);
        var volatilities = Volatilities(marginal, horizon, symbol);
        TensorPrimitives.Multiply(volatilities, (float)commonScale, volatilities);
        var drift = marginal.Mean * horizon.Factor(symbol, 0);
        var spread = new DrawSpread(new float[Scores.Length], new float[Scores.Length][]);
        for (var knot = 0; knot < Scores.Length; knot++)
        {
            var row = spread.Shifts[knot] = new float[draws];
            for (var draw = 0; draw < row.Length; draw++)
            {
                row[draw] = volatilities[draw] * shocks[draw * Scores.Length + knot];
            }

            var mean = TensorPrimitives.Average<float>(row);
            TensorPrimitives.Subtract(row, mean, row);
            spread.Knots[knot] = (float)(mean + drift);
        }

        return spread;
    }

    // Shocks of +1 and −1 in turn move a variance as it is expected to move.
    private static float[] Volatilities(Marginal marginal, Horizon horizon, int symbol)
    {
        var total = new float[marginal.Draws];
        Span<float> variances = stackalloc float[marginal.Draws], deviations = stackalloc float[marginal.Draws];
        marginal.StartPaths(variances);
        for (var bar = 0; bar < horizon.Bars; bar++)
        {
            deviations.Fill(bar % 2 == 0 ? -1 : 1);
            marginal.Step(deviations, variances, deviations);
            TensorPrimitives.Subtract(deviations, (float)marginal.Mean, deviations);
            TensorPrimitives.Multiply(deviations, horizon.Factor(symbol, bar), deviations);
            TensorPrimitives.MultiplyAdd(deviations, deviations, total, total);
        }

        TensorPrimitives.Sqrt(total, total);
        return total;
    }
}
