using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Innovations;

/// <summary>A continuous distribution with its parameters fixed.</summary>
internal abstract class Distribution
{
    /// <summary>NaN where it does not exist.</summary>
    public abstract double Mean { get; }

    /// <summary>Not finite where it does not exist.</summary>
    public abstract double Variance { get; }

    public abstract double LogPdf(double x);

    public abstract double Cdf(double x);

    public abstract double Quantile(double p);

    /// <summary>Within two parts in a thousand of <see cref="Quantile"/>, for tables that need thousands.</summary>
    public virtual double QuickQuantile(double p) => Quantile(p);

    /// <summary>E[X; X ≤ x]: the mean below x times the probability of it.</summary>
    public abstract double PartialMean(double x);

    /// <summary>Made from the distribution's definition where that is possible, so that simulation checks the closed forms.</summary>
    public virtual double Sample(Rng random) => Quantile(random.NextDouble());

    /// <summary>The distribution of location + scale × X.</summary>
    public Distribution Shifted(double location, Scale scale) => new LocationScale(this, location, scale.Factor);

    private sealed class LocationScale(Distribution inner, double location, double scale) : Distribution
    {
        private readonly double logScale = Math.Log(scale);

        public override double Mean => location + scale * inner.Mean;

        public override double Variance => scale * scale * inner.Variance;

        public override double LogPdf(double x) => inner.LogPdf((x - location) / scale) - logScale;

        public override double Cdf(double x) => inner.Cdf((x - location) / scale);

        public override double Quantile(double p) => location + scale * inner.Quantile(p);

        public override double QuickQuantile(double p) => location + scale * inner.QuickQuantile(p);

        public override double PartialMean(double x) => (location == 0 ? 0 : location * Cdf(x)) + scale * inner.PartialMean((x - location) / scale);

        public override double Sample(Rng random) => location + scale * inner.Sample(random);
    }
}
