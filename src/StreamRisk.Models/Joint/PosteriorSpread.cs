using System.Numerics.Tensors;
using StreamRisk.Models.Marginals;
using StreamRisk.Models.Risk;

namespace StreamRisk.Models.Joint;

internal static class PosteriorSpread
{
    /// <summary>Null for a point estimate.</summary>
    public static DrawSpread? Of(Marginal marginal, IReadOnlyList<Confidence> confidences)
    {
        if (marginal.Draws == 1 || confidences.Count == 0)
        {
            return null;
        }

        var volatilities = Enumerable.Range(0, marginal.Draws).Select(marginal.VolatilityOf).ToArray();
        var tails = confidences.Select(marginal.Tails).ToArray();
        return new(
            Array.ConvertAll(tails, tail => new TailSpread(Shares(volatilities, tail.LowerQuantile), Shares(volatilities, tail.LowerMean))),
            Array.ConvertAll(tails, tail => new TailSpread(Shares(volatilities, tail.UpperQuantile), Shares(volatilities, tail.UpperMean))));
    }

    private static float[] Shares(double[] volatilities, double[] shocks)
    {
        var mean = TensorPrimitives.Dot<double>(volatilities, shocks) / shocks.Length;
        var shares = new float[shocks.Length];
        for (var draw = 0; draw < shares.Length; draw++)
        {
            shares[draw] = (float)(volatilities[draw] * shocks[draw] / mean - 1);
        }

        return shares;
    }
}
