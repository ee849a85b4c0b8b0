using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using StreamRisk.Inference.Diagnostics;
using StreamRisk.Inference.Posteriors;
using StreamRisk.Models.Innovations;
using StreamRisk.Numerics.Distributions;
using StreamRisk.Numerics.Optimisation;

namespace StreamRisk.Models.Series;

/// <summary>Independent <see cref="Piecewise"/> returns. The two constants of a fit are the cuts: the sample's 10% and 90% quantiles.</summary>
internal sealed class PiecewiseModel : SeriesModel
{
    public override string Name => "piecewise";

    // The ceilings let maximum likelihood come near an exponential tail and a flat middle, which it reaches only in the limit.
    public override Parameter[] Parameters =>
    [
        new("mu", new Prior.Gauss(0, 0.1), Start: 0),
        new("sigma", new Prior.Cauchy(1, 0.25), Start: 0.8, Lower: 0) { Ceiling = 20 },
        new("lambda_L", new Prior.Gamma(5, 1), Start: 5, Lower: 0),
        new("alpha_L", new Prior.Gamma(10, 1), Start: 9, Lower: 2) { Ceiling = 500 },
        new("lambda_U", new Prior.Gamma(5, 1), Start: 5, Lower: 0),
        new("alpha_U", new Prior.Gamma(10, 1), Start: 9, Lower: 2) { Ceiling = 500 },
    ];

    public override string[] Reported => Array.ConvertAll(Parameters, parameter => parameter.Name);

    public static IObjective Likelihood(double[] values, double low, double high) => new PiecewiseLikelihood(values, low, high);

    public override SeriesFit Fit(double[] values, FitOptions options) => Fit(values, options, stage: 0);

    public SeriesFit Fit(double[] values, FitOptions options, int stage)
    {
        var ranked = new Ranked(values);
        var (low, high) = (ranked.Quantile(Piecewise.Tail), ranked.Quantile(1 - Piecewise.Tail));
        var likelihood = Likelihood(values, low, high);
        return new(this, [options.Run(Parameters, () => likelihood, stage)], [low, high]);
    }

    public override Process At(ReadOnlySpan<double> point) =>
        new(new Piecewise(point[6], point[7], point[0], point[1], new(point[2], point[3]), new(point[4], point[5])));

    public override double[] Report(ReadOnlySpan<double> point, Standardiser units) => [.. point[..6]];

    /// <summary>Holds no scratch memory, so chains share one.</summary>
    private sealed class PiecewiseLikelihood : IObjective
    {
        private readonly LaneSeries below, above;
        private readonly double low, high, count, average, squares;

        public PiecewiseLikelihood(double[] values, double low, double high)
        {
            below = new(Array.ConvertAll(Array.FindAll(values, value => value < low), value => low - value));
            above = new(Array.ConvertAll(Array.FindAll(values, value => value > high), value => value - high));
            var middle = Array.FindAll(values, value => value >= low && value <= high);
            (this.low, this.high, count, average, squares) = (low, high, middle.Length, Moments.Mean(middle), Moments.Variance(middle) * (middle.Length - 1));
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            double mu = point[0], sigma = point[1], from = (low - mu) / sigma, to = (high - mu) / sigma;
            var mass = from > 0 ? Normal.Cdf(-from) - Normal.Cdf(-to) : Normal.Cdf(to) - Normal.Cdf(from);
            double atFrom = Normal.Pdf(from) / mass, atTo = Normal.Pdf(to) / mass, gap = (average - mu) / sigma,
                total = squares / (sigma * sigma) + count * gap * gap;
            gradient[0] = count * (gap + atTo - atFrom) / sigma;
            gradient[1] = (total + count * (to * atTo - from * atFrom - 1)) / sigma;
            return count * (Math.Log(Piecewise.Middle / (sigma * mass)) - Constants.LogSqrt2Pi) - total / 2
                + Tail(below, point[2], point[3], gradient[2..]) + Tail(above, point[4], point[5], gradient[4..]);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static double Tail(LaneSeries excesses, double scale, double shape, Span<double> gradient)
        {
            var (logs, shares) = (new LogSum(), Vector512<double>.Zero);
            foreach (var excess in excesses.Values)
            {
                var ratio = excess * (1 / scale);
                logs.Add(ratio + Vector512<double>.One);
                shares += ratio / (ratio + Vector512<double>.One);
            }

            var logTotal = logs.Total();
            (gradient[0], gradient[1]) = (((shape + 1) * Vector512.Sum(shares) - excesses.Count) / scale, excesses.Count / shape - logTotal);
            return excesses.Count * Math.Log(Piecewise.Tail * shape / scale) - (shape + 1) * logTotal;
        }
    }
}
