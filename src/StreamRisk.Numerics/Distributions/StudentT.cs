using MathNet.Numerics;

namespace StreamRisk.Numerics.Distributions;

/// <summary>
/// Student's t with location 0 and scale 1, so of variance ν / (ν − 2). MathNet's quantile is slow and throws beyond ±800.
/// </summary>
internal static class StudentT
{
    /// <summary>The log density at 0, which is the normalising constant.</summary>
    public static double LogPeak(double nu)
    {
        if (nu < 60)
        {
            return SpecialFunctions.GammaLn(0.5 * (nu + 1)) - SpecialFunctions.GammaLn(0.5 * nu) - 0.5 * Math.Log(nu * Math.PI);
        }

        // The two log gammas cancel for a large ν, so Stirling's series gives their difference.
        var square = 1 / (nu * nu);
        return (-1.0 / 4 + square * (1.0 / 24 + square * (-1.0 / 20 + square * 17 / 112))) / nu - Constants.LogSqrt2Pi;
    }

    public static double Cdf(double t, double nu)
    {
        var tail = double.IsInfinity(t * t) ? 0 : Split(Math.Abs(t), nu, LogPeak(nu)).Tail;
        return t > 0 ? 1 - tail : tail;
    }

    /// <summary>Infinite at 0 and 1.</summary>
    public static double Quantile(double p, double nu)
    {
        var tail = Math.Min(p, 1 - p);
        var z = -Normal.Quantile(tail);
        var w = z * (8 * nu + 3) / (8 * nu + 1);
        var t = w < 1e-4 ? w : Math.Sqrt(nu * (Math.Exp(w * w / nu) - 1));
        var logPeak = LogPeak(nu);

        // Newton's method from Wallace's (1959) guess, on logarithms of both axes, where the tail is nearly straight.
        for (var step = 0; step < 50 && t > 0 && double.IsFinite(t); step++)
        {
            var (beyond, within, slope) = Split(t, nu, logPeak);
            var change = tail < 0.25 ? Math.Log(beyond / tail) * beyond / slope : Math.Log((0.5 - tail) / within) * within / slope;
            t *= Math.Exp(change);
            if (Math.Abs(change) < 1e-8)
            {
                break;
            }
        }

        return p < 0.5 ? -t : t;
    }

    /// <summary>The probabilities of (t, ∞) and (0, t), the smaller one without cancellation, and t times the density.</summary>
    private static (double Tail, double Centre, double Slope) Split(double t, double nu, double logPeak)
    {
        var square = t * t;
        var slope = t * Math.Exp(logPeak - 0.5 * (nu + 1) * Log1P(square / nu));
        if (square * (nu + 2) > 3 * nu)
        {
            var tail = slope / nu * BetaFraction(0.5 * nu, 0.5, nu / (nu + square));
            return (tail, 0.5 - tail, slope);
        }

        var centre = slope * BetaFraction(0.5, 0.5 * nu, square / (nu + square));
        return (0.5 - centre, centre, slope);
    }

    /// <summary>The continued fraction of the incomplete beta function, by Lentz's method.</summary>
    private static double BetaFraction(double a, double b, double x)
    {
        double upper = 1, lower = 1 / (1 - (a + b) * x / (a + 1)), value = lower, factor = 0;
        for (var m = 1; m < 1000 && Math.Abs(factor - 1) > 1e-15; m++)
        {
            var even = m * (b - m) * x / ((a + 2 * m - 1) * (a + 2 * m));
            (upper, lower) = (1 + even / upper, 1 / (1 + even * lower));
            value *= upper * lower;
            var odd = -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1));
            (upper, lower) = (1 + odd / upper, 1 / (1 + odd * lower));
            value *= factor = upper * lower;
        }

        return value;
    }

    // double.LogP1 merely adds 1, and so loses a small argument.
    private static double Log1P(double x) => x > 1 ? Math.Log(1 + x) : Math.Log(1 + x) + (x - (1 + x - 1)) / (1 + x);
}
