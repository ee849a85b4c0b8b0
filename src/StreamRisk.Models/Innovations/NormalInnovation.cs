using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using StreamRisk.Inference.Posteriors;
using StreamRisk.Models.Specification;
using StreamRisk.Numerics.Distributions;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Innovations;

internal sealed class NormalInnovation : Innovation
{
    public static Distribution Standard { get; } = new Gaussian();

    public override InnovationKind Kind => InnovationKind.Normal;

    public override Parameter[] Shape => [];

    public override Distribution At(ReadOnlySpan<double> shape) => Standard;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double LogLikelihood(LaneSeries layout, Span<Vector512<double>> shocks, ReadOnlySpan<double> shape, Span<double> gradient)
    {
        var squares = Vector512<double>.Zero;
        foreach (ref var shock in shocks)
        {
            squares += shock * shock;
            shock = -shock;
        }

        return -Vector512.Sum(squares) / 2 - layout.Count * Constants.LogSqrt2Pi;
    }

    private sealed class Gaussian : Distribution
    {
        public override double Mean => 0;

        public override double Variance => 1;

        public override double LogPdf(double x) => Normal.LogPdf(x);

        public override double Cdf(double x) => Normal.Cdf(x);

        public override double Quantile(double p) => Normal.Quantile(p);

        public override double PartialMean(double x) => -Normal.Pdf(x);

        public override double Sample(Rng random) => random.NextNormal();
    }
}
