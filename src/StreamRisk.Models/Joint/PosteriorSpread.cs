using System.Numerics.Tensors;
using StreamRisk.Models.Horizons;
using StreamRisk.Models.Marginals;
using StreamRisk.Models.Risk;

namespace StreamRisk.Models.Joint;

/// <summary>Makes the <see cref="DrawSpread"/> of a symbol's forecast.</summary>
internal sealed class PosteriorSpread
{
    // Of 16,384 scenarios, about one lies beyond ±4. Shifts are level from there, so that no such freak sets an interval alone.
    private static readonly float[] Scores = [-4, -3.4f, -2.9f, -2.4f, -1.9f, -1.4f, -0.9f, -0.3f, 0.3f, 0.9f, 1.4f, 1.9f, 2.4f, 2.9f, 3.4f, 4];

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

        return spread with { Shifts = [.. spread.Shifts.Select((row, knot) => knot is 0 or DrawSpread.KnotCount - 1 ? row : Centred(spread, knot))] };
    }

    // A chord of length h lies on average h² f″ / 12 to one side of its curve. Moving each knot's shift back by as much leaves no bias in a mean.
    private static float[] Centred(DrawSpread spread, int knot)
    {
        float before = spread.Knots[knot] - spread.Knots[knot - 1], after = spread.Knots[knot + 1] - spread.Knots[knot];
        var share = before + after > 0 ? before / (before + after) : 0.5f;
        var row = new float[spread.Draws];
        RowKernels.AddTo(spread.Shifts.AsSpan(knot - 1, 3), [(share - 1) / 6, 7f / 6, -share / 6], row);
        return row;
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
