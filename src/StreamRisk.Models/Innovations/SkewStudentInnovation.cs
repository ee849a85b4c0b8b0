using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StreamRisk.Inference.Posteriors;
using StreamRisk.Models.Specification;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Innovations;

/// <summary>The skewed t of Fernández and Steel (1998), moved to mean 0 and variance 1. ξ below 1 makes the left tail the heavier.</summary>
internal sealed class SkewStudentInnovation : Innovation
{
    public override InnovationKind Kind => InnovationKind.SkewT;

    public override Parameter[] Shape => [StudentInnovation.Nu, new("xi", new Prior.LogNormal(0, 0.2), Start: 1, Lower: 0) { Ceiling = 20 }];

    public override Distribution At(ReadOnlySpan<double> shape)
    {
        var (nu, xi) = (shape[0], shape[1]);
        var (mean, sd) = Moments(MeanDistance(nu, out _), xi);
        return new TwoPiece(new(nu), xi).Shifted(-mean / sd, Scale.OfStudent(volatility: 1, nu) / sd);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double LogLikelihood(LaneSeries layout, Span<Vector512<double>> shocks, ReadOnlySpan<double> shape, Span<double> gradient)
    {
        double nu = shape[0], xi = shape[1], distance = MeanDistance(nu, out var distanceSlope), gap = xi - 1 / xi, width = xi + 1 / xi;
        var (mean, sd) = Moments(distance, xi);
        var value = new StudentKernel { Gain = sd, Offset = mean, Xi = xi, Spread = nu - 2, Nu = nu }.LogLikelihood(layout, shocks, shocks, out var slopes);
        var bySd = slopes.Gain + layout.Count / sd;
        gradient[0] = slopes.Nu + slopes.Spread + distanceSlope * gap * (slopes.Offset - bySd * distance * gap / sd);
        gradient[1] = slopes.Xi + (width * (slopes.Offset * distance + bySd * (1 - distance * distance) * gap / sd) - layout.Count * gap / width) / xi;
        return value + layout.Count * Math.Log(2 * sd / width);
    }

    /// <summary>E|X| of a t with variance 1, and its slope in ν.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double MeanDistance(double nu, out double slope)
    {
        var distance = 2 * Math.Sqrt((nu - 2) / Math.PI) * Math.Exp(StudentKernel.LogGammaRatio(nu, out var ratioSlope)) / (nu - 1);
        slope = distance * (0.5 / (nu - 2) + ratioSlope - 1 / (nu - 1));
        return distance;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Mean, double Sd) Moments(double distance, double xi) =>
        (distance * (xi - 1 / xi), Math.Sqrt(1 + (1 - distance * distance) * (xi - 1 / xi) * (xi - 1 / xi)));

    /// <summary>A t whose right half is stretched by ξ and whose left half is shrunk by it.</summary>
    private sealed class TwoPiece(StudentDistribution t, double xi) : Distribution
    {
        private readonly double left = 1 / (1 + xi * xi), right = xi * xi / (1 + xi * xi), logHeight = Math.Log(2 / (xi + 1 / xi));

        public override double Mean => -2 * t.PartialMean(0) * (xi - 1 / xi);

        public override double Variance => t.Variance * (left / (xi * xi) + right * xi * xi) - Mean * Mean;

        public override double LogPdf(double x) => logHeight + t.LogPdf(x < 0 ? x * xi : x / xi);

        public override double Cdf(double x) => x < 0 ? 2 * left * t.Cdf(x * xi) : 1 - 2 * right * t.Cdf(-x / xi);

        public override double Quantile(double p) => p < left ? t.Quantile(p / (2 * left)) / xi : -xi * t.Quantile((1 - p) / (2 * right));

        public override double QuickQuantile(double p) => p < left ? t.QuickQuantile(p / (2 * left)) / xi : -xi * t.QuickQuantile((1 - p) / (2 * right));

        public override double PartialMean(double x) => x < 0 ? 2 * left / xi * t.PartialMean(x * xi) : Mean + 2 * right * xi * t.PartialMean(-x / xi);

        public override double Sample(Rng random) => Math.Abs(t.Sample(random)) * (random.NextDouble() < left ? -1 / xi : xi);
    }
}
