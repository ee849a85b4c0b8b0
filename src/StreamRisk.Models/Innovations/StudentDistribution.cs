using StreamRisk.Inference.Gibbs;
using StreamRisk.Numerics.Distributions;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Innovations;

/// <summary>Student's t of scale 1, which is not variance 1.</summary>
internal sealed class StudentDistribution(double nu) : Distribution
{
    private readonly double logPeak = StudentKernel.LogGammaRatio(nu, out _) - Math.Log(Math.PI * nu) / 2;

    public override double Mean => nu > 1 ? 0 : double.NaN;

    public override double Variance => nu > 2 ? nu / (nu - 2) : double.PositiveInfinity;

    public override double LogPdf(double x) => logPeak - (nu + 1) / 2 * Math.Log(1 + x * x / nu);

    public override double Cdf(double x) => StudentT.Cdf(x, nu);

    public override double Quantile(double p) => StudentT.Quantile(p, nu);

    /// <summary>Hill's (1970) two expansions, about the normal quantile and about the far tail, with no iteration. For ν above 2.</summary>
    public override double QuickQuantile(double p)
    {
        double tail = Math.Min(p, 1 - p), a = 1 / (nu - 0.5), b = 48 / (a * a);
        var c = ((20700 * a / b - 98) * a - 16) * a + 96.36;
        var d = ((94.5 / (b + c) - 3) / b + 1) * Math.Sqrt(a * Math.PI / 2) * nu;
        var depth = Math.Pow(2 * d * tail, 2 / nu);
        double squareOverNu;
        if (depth > 0.05 + a || (nu < 2.1 && tail > 0.25))
        {
            var z = Normal.Quantile(tail);
            c += (nu < 5 ? 0.3 * (nu - 4.5) * (z + 0.6) : 0) + (((0.05 * d * z - 5) * z - 7) * z - 2) * z + b;
            var square = z * z;
            var w = (((((0.4 * square + 6.3) * square + 36) * square + 94.5) / c - square - 3) / b + 1) * z;
            squareOverNu = Math.Exp(a * w * w) - 1;
        }
        else
        {
            var correction = 1 / (((nu + 6) / (nu * depth) - 0.089 * d - 0.822) * (nu + 2) * 3) + 0.5 / (nu + 4);
            squareOverNu = (correction * depth - 1) * (nu + 1) / (nu + 2) + 1 / depth;
        }

        return Math.CopySign(Math.Sqrt(nu * squareOverNu), p - 0.5);
    }

    public override double PartialMean(double x) => nu > 1 ? -(nu + x * x) / (nu - 1) * Math.Exp(LogPdf(x)) : double.NegativeInfinity;

    public override double Sample(Rng random) => random.NextNormal() / Math.Sqrt(new GammaVariate(nu / 2).Draw(random, nu / 2));
}
