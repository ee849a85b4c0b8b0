using MathNet.Numerics.RootFinding;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Innovations;

/// <summary>An equal mixture. Over the draws of a posterior, it is the posterior predictive distribution.</summary>
internal sealed class Mixture(Distribution[] parts) : Distribution
{
    public override double Mean => parts.Average(part => part.Mean);

    public override double Variance => parts.Average(part => part.Variance + part.Mean * part.Mean) - Mean * Mean;

    public override double LogPdf(double x) => Math.Log(parts.Average(part => Math.Exp(part.LogPdf(x))));

    public override double Cdf(double x) => parts.Average(part => part.Cdf(x));

    public override double Quantile(double p)
    {
        var own = Array.ConvertAll(parts, part => part.Quantile(p));
        var (low, high) = (own.Min(), own.Max());
        if (!double.IsFinite(high - low))
        {
            return double.NaN;
        }

        // Brent's accuracy is absolute, so it searches the share of the way from the lowest quantile to the highest.
        return high - low <= 1e-9 * Math.Abs(low) ? low
            : Brent.TryFindRoot(share => Cdf(low + share * (high - low)) / p - 1, 0, 1, 1e-11, 200, out var found) ? low + found * (high - low)
            : double.NaN;
    }

    public override double PartialMean(double x) => parts.Average(part => part.PartialMean(x));

    public override double Sample(Rng random) => parts[random.Next(parts.Length)].Sample(random);
}
