using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace StreamRisk.Inference.Posteriors;

/// <summary>A prior density, up to a constant. A parameter truncates it to its own range.</summary>
internal abstract class Prior(double lower, double upper)
{
    public double Lower => lower;

    public double Upper => upper;

    public abstract double LogDensity(double x, out double slope);

    /// <summary>The prior of (x − offset) / factor, or null if that is not of the same family.</summary>
    public abstract Prior? Standardised(double offset, double factor);

    public sealed class Gauss(double mean, double sd) : Prior(double.NegativeInfinity, double.PositiveInfinity)
    {
        public double Mean => mean;

        public double Sd => sd;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override double LogDensity(double x, out double slope)
        {
            slope = (mean - x) / (sd * sd);
            return slope * (x - mean) / 2;
        }

        public override Prior Standardised(double offset, double factor) => new Gauss((mean - offset) / factor, sd / factor);

        public override string ToString() => Invariant($"normal({mean}, {sd})");
    }

    public sealed class Cauchy(double location, double scale) : Prior(double.NegativeInfinity, double.PositiveInfinity)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override double LogDensity(double x, out double slope)
        {
            var spread = scale * scale + (x - location) * (x - location);
            slope = 2 * (location - x) / spread;
            return -Math.Log(spread);
        }

        public override Prior Standardised(double offset, double factor) => new Cauchy((location - offset) / factor, scale / factor);

        public override string ToString() => Invariant($"cauchy({location}, {scale})");
    }

    public sealed class Uniform(double lower, double upper) : Prior(lower, upper)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override double LogDensity(double x, out double slope) => slope = 0;

        public override Prior Standardised(double offset, double factor) => new Uniform((Lower - offset) / factor, (Upper - offset) / factor);

        public override string ToString() => Invariant($"uniform({Lower}, {Upper})");
    }

    public sealed class Gamma(double shape, double rate) : Prior(0, double.PositiveInfinity)
    {
        public double Shape => shape;

        public double Rate => rate;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override double LogDensity(double x, out double slope)
        {
            slope = (shape - 1) / x - rate;
            return (shape - 1) * Math.Log(x) - rate * x;
        }

        public override Prior? Standardised(double offset, double factor) => offset == 0 ? new Gamma(shape, rate * factor) : null;

        public override string ToString() => shape == 1 ? Invariant($"exponential({rate:G6})") : Invariant($"gamma({shape}, {rate})");
    }

    public sealed class InverseGamma(double shape, double scale) : Prior(0, double.PositiveInfinity)
    {
        public double Shape => shape;

        public double Scale => scale;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override double LogDensity(double x, out double slope)
        {
            slope = (scale / x - shape - 1) / x;
            return -(shape + 1) * Math.Log(x) - scale / x;
        }

        public override Prior? Standardised(double offset, double factor) => offset == 0 ? new InverseGamma(shape, scale / factor) : null;

        public override string ToString() => Invariant($"inverse-gamma({shape}, {scale})");
    }

    public sealed class LogNormal(double meanOfLog, double sdOfLog) : Prior(0, double.PositiveInfinity)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override double LogDensity(double x, out double slope)
        {
            var log = Math.Log(x);
            var score = (log - meanOfLog) / sdOfLog;
            slope = -(1 + score / sdOfLog) / x;
            return -log - score * score / 2;
        }

        public override Prior? Standardised(double offset, double factor) => offset == 0 ? new LogNormal(meanOfLog - Math.Log(factor), sdOfLog) : null;

        public override string ToString() => Invariant($"lognormal({meanOfLog}, {sdOfLog})");
    }

    public sealed class Beta(double a, double b) : Prior(0, 1)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override double LogDensity(double x, out double slope)
        {
            slope = (a - 1) / x - (b - 1) / (1 - x);
            return (a - 1) * Math.Log(x) + (b - 1) * Math.Log(1 - x);
        }

        public override Prior? Standardised(double offset, double factor) => null;

        public override string ToString() => Invariant($"beta({a}, {b})");
    }
}
