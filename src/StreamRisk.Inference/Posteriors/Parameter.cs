using System.Runtime.CompilerServices;

namespace StreamRisk.Inference.Posteriors;

/// <summary>An unknown on the open range (<paramref name="Lower"/>, <paramref name="Upper"/>), with its prior and a first guess.</summary>
internal sealed record Parameter(string Name, Prior Prior, double Start, double Lower = double.NegativeInfinity, double Upper = double.PositiveInfinity)
{
    /// <summary>Where maximum likelihood stops a parameter that only its prior would keep from a degenerate value.</summary>
    public double Floor { get; init; } = double.NegativeInfinity;

    /// <inheritdoc cref="Floor"/>
    public double Ceiling { get; init; } = double.PositiveInfinity;

    /// <summary>The same parameter under another prior, on the range that both allow. That range may be empty.</summary>
    public Parameter Under(Prior prior)
    {
        var (lower, upper) = (Math.Max(Lower, prior.Lower), Math.Min(Upper, prior.Upper));
        var start = Start > lower && Start < upper ? Start : double.IsFinite(upper) ? (lower + upper) / 2 : lower + 1;
        return this with { Prior = prior, Lower = lower, Upper = upper, Start = start };
    }

    /// <summary>Maps the real line onto the range. Also gives the map's slope, and the slope of the logarithm of that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Constrain(double free, out double slope, out double logSlopeSlope)
    {
        if (double.IsInfinity(Lower))
        {
            (slope, logSlopeSlope) = (1, 0);
            return free;
        }

        var grown = Math.Exp(free);
        if (double.IsInfinity(Upper))
        {
            (slope, logSlopeSlope) = (grown, 1);
            return Lower + grown;
        }

        var rest = 1 / (1 + grown);
        (slope, logSlopeSlope) = ((Upper - Lower) * grown * rest * rest, 2 * rest - 1);
        return Lower + (Upper - Lower) * grown * rest;
    }

    public double Free(double value) =>
        double.IsInfinity(Lower) ? value : Math.Log(double.IsInfinity(Upper) ? value - Lower : (value - Lower) / (Upper - value));
}
