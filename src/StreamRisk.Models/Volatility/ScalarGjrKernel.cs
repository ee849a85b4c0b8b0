using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StreamRisk.Models.Innovations;

namespace StreamRisk.Models.Volatility;

/// <summary><see cref="GjrKernel"/> one return at a time, for a runtime that would have to emulate the vectors.</summary>
internal sealed class ScalarGjrKernel(LaneSeries series, Innovation innovation)
{
    private readonly (double Deviation, double Variance, double InverseSd)[] path = new (double, double, double)[series.Count];
    private readonly Vector512<double>[] shocks = new Vector512<double>[series.Steps];

    public double LogLikelihood(in Gjr gjr, double mean, double firstVariance, ReadOnlySpan<double> shape, Span<double> shapeGradient, out GjrSlopes slopes)
    {
        var logVariances = Forward(gjr, mean, firstVariance);
        var value = innovation.LogLikelihood(series, shocks, shape, shapeGradient) - logVariances / 2;
        slopes = Backward(gjr);
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Forward(Gjr gjr, double mean, double variance)
    {
        var (places, logs) = (series.Places, new ScalarLogSum());
        Span<double> values = LaneSeries.Cells(series.Values), cells = LaneSeries.Cells(shocks);

        // A look-up, because a branch on the sign of a return is mispredicted half of the time.
        ReadOnlySpan<double> weights = [gjr.Alpha, gjr.Alpha + gjr.Gamma];
        for (var t = 0; t < places.Length; t++)
        {
            double deviation = values[places[t]] - mean, inverseSd = 1 / Math.Sqrt(variance);
            (path[t], cells[places[t]]) = ((deviation, variance, inverseSd), deviation * inverseSd);
            logs.Add(variance);
            variance = gjr.Omega + weights[deviation < 0 ? 1 : 0] * deviation * deviation + gjr.Beta * variance;
        }

        return logs.Total();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private GjrSlopes Backward(Gjr gjr)
    {
        var places = series.Places;
        var scores = LaneSeries.Cells(shocks);
        double adjoint = 0, byOmega = 0, byAlpha = 0, byGamma = 0, byBeta = 0, byDeviation = 0;
        for (var t = places.Length - 1; t >= 0; t--)
        {
            var (deviation, variance, inverseSd) = path[t];
            double pull = scores[places[t]] * inverseSd, fall = (deviation - Math.Abs(deviation)) / 2;
            byOmega += adjoint;
            byAlpha += adjoint * deviation * deviation;
            byGamma += adjoint * fall * fall;
            byBeta += adjoint * variance;
            byDeviation += pull + 2 * adjoint * (gjr.Alpha * deviation + gjr.Gamma * fall);
            adjoint = gjr.Beta * adjoint - (pull * deviation + 1) * inverseSd * inverseSd / 2;
        }

        return new(new(byOmega, byAlpha, byGamma, byBeta), -byDeviation, adjoint);
    }
}
