using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StreamRisk.Models.Innovations;

namespace StreamRisk.Models.Volatility;

/// <summary>The slopes of a log likelihood.</summary>
internal readonly record struct GjrSlopes(Gjr Coefficients, double Mean, double FirstVariance);

/// <summary>
/// The log likelihood of a GJR model and its gradient by reverse differentiation. The variance and its adjoint are both linear recursions
/// with the factor β. So each runs twice over the lanes: from zero, to find what one lane hands to the next, and then from its true start.
/// </summary>
internal sealed class GjrKernel(LaneSeries series, Innovation innovation)
{
    private readonly Vector512<double>[] variances = new Vector512<double>[series.Steps];
    private readonly Vector512<double>[] inverseSds = new Vector512<double>[series.Steps];
    private readonly Vector512<double>[] scratch = new Vector512<double>[series.Steps];
    private ScalarGjrKernel? scalar;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LogLikelihood(in Gjr gjr, double mean, double firstVariance, ReadOnlySpan<double> shape, Span<double> shapeGradient, out GjrSlopes slopes)
    {
        if (!Vector128.IsHardwareAccelerated)
        {
            return (scalar ??= new(series, innovation)).LogLikelihood(gjr, mean, firstVariance, shape, shapeGradient, out slopes);
        }

        var decay = Math.Pow(gjr.Beta, series.Steps);
        var logVariances = Forward(gjr, mean, firstVariance, decay);
        var value = innovation.LogLikelihood(series, scratch, shape, shapeGradient) - logVariances / 2;
        slopes = Backward(gjr, mean, decay);
        return value;
    }

    /// <summary>Passes a value through the lanes in turn, and leaves in each what reached it. Gives what leaves the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static double Relay(ref Vector512<double> own, double carried, double decay, int first, int direction)
    {
        for (var lane = first; (uint)lane < LaneSeries.Lanes; lane += direction)
        {
            ref var cell = ref Unsafe.Add(ref Unsafe.As<Vector512<double>, double>(ref own), lane);
            (cell, carried) = (carried, cell + decay * carried);
        }

        return carried;
    }

    /// <summary>Leaves the shocks in <see cref="scratch"/>, and gives the sum of the log variances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private double Forward(in Gjr gjr, double mean, double firstVariance, double decay)
    {
        Vector512<double> omega = Vector512.Create(gjr.Omega), alpha = Vector512.Create(gjr.Alpha), gamma = Vector512.Create(gjr.Gamma);
        Vector512<double> beta = Vector512.Create(gjr.Beta), mu = Vector512.Create(mean), variance = default;
        var (values, news) = (series.Values, variances);
        for (var step = 0; step < values.Length; step++)
        {
            var deviation = values[step] - mu;
            var added = news[step] = omega + (alpha + (gamma & Vector512.LessThan(deviation, Vector512<double>.Zero))) * deviation * deviation;
            variance = Vector512.MultiplyAddEstimate(beta, variance, added);
        }

        var starts = variance;
        Relay(ref starts, firstVariance, decay, 0, 1);
        variance = starts;
        var logs = new LogSum();
        for (var step = 0; step < values.Length; step++)
        {
            var (observed, added) = (series.Observed(step), news[step]);
            var inverseSd = (Vector512<double>.One / Vector512.Sqrt(variance)) & observed;
            (variances[step], inverseSds[step], scratch[step]) = (variance, inverseSd, (values[step] - mu) * inverseSd);
            logs.Add(Vector512.ConditionalSelect(observed, variance, Vector512<double>.One));
            variance = Vector512.MultiplyAddEstimate(beta, variance, added);
        }

        return logs.Total();
    }

    /// <summary>Takes the slope of each shock's log density from <see cref="scratch"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private GjrSlopes Backward(in Gjr gjr, double mean, double decay)
    {
        Vector512<double> beta = Vector512.Create(gjr.Beta), mu = Vector512.Create(mean), adjoint = default, byDeviation = default;
        var (values, direct) = (series.Values, scratch);
        for (var step = values.Length - 1; step >= 0; step--)
        {
            var inverseSd = inverseSds[step];
            var pull = direct[step] * inverseSd;
            var byVariance = direct[step] = (pull * (values[step] - mu) + Vector512<double>.One) * inverseSd * inverseSd * -0.5;
            byDeviation += pull;
            adjoint = Vector512.MultiplyAddEstimate(beta, adjoint, byVariance);
        }

        var ends = adjoint;
        var byFirstVariance = Relay(ref ends, 0, decay, LaneSeries.Lanes - 1, -1);
        adjoint = ends;
        Vector512<double> byOmega = default, byAlpha = default, byGamma = default, byBeta = default;
        Vector512<double> twiceAlpha = Vector512.Create(2 * gjr.Alpha), twiceGamma = Vector512.Create(2 * gjr.Gamma);
        for (var step = values.Length - 1; step >= 0; step--)
        {
            var deviation = values[step] - mu;
            Vector512<double> fell = Vector512.LessThan(deviation, Vector512<double>.Zero), weighted = adjoint * deviation, square = weighted * deviation;
            byOmega += adjoint;
            byAlpha += square;
            byGamma += square & fell;
            byBeta += adjoint * variances[step];
            byDeviation += weighted * (twiceAlpha + (twiceGamma & fell));
            adjoint = Vector512.MultiplyAddEstimate(beta, adjoint, direct[step]);
        }

        return new(new(Vector512.Sum(byOmega), Vector512.Sum(byAlpha), Vector512.Sum(byGamma), Vector512.Sum(byBeta)), -Vector512.Sum(byDeviation),
            byFirstVariance);
    }
}
