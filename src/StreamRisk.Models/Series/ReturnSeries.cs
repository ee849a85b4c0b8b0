using System.Diagnostics.CodeAnalysis;
using StreamRisk.Inference.Diagnostics;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Series;

/// <summary>Turns a return into the standardised value that models see.</summary>
/// <param name="ZeroWidth">A return of exactly zero stands for an unseen move of up to this size either way. 0 takes zeros at their word.</param>
internal readonly record struct Standardiser(double Mean, double Sd, double ZeroWidth)
{
    // Rounding to this grid gives the same bits, and so the same chains, whatever the unit of the returns.
    private const double Grid = 1 << 22;

    public static Standardiser Of(ReadOnlySpan<double> values) => new(Moments.Mean(values), Moments.Sd(values), ZeroWidth: 0);

    /// <param name="index">The return's place in its series, which fixes where in the width a zero falls.</param>
    public double Apply(double value, long index)
    {
        var moved = value == 0 ? ZeroWidth * ((Rng.Derive(0, index) >> 11) / (double)(1L << 52) - 1) : value;
        return Math.Round((moved - Mean) / Sd * Grid) / Grid;
    }
}

/// <summary>Returns made ready for a fit: the observed ones, in order, at mean 0 and standard deviation 1.</summary>
/// <param name="Aligned">The same values at their places among the returns, with NaN for a missing one.</param>
internal sealed record ReturnSeries(double[] Values, double[] Aligned, Standardiser Units, int Zeros)
{
    public const int MinimumReturns = 50;

    // More zeros than this, or so many in a row, would draw the scale to nothing and ν to its bound. They are spread out.
    private const double ToleratedZeros = 0.25;
    private const int LongStandstill = 20;

    private const int MinimumMoves = 10;

    // A mean counts from so many standard errors, and in full only far beyond them.
    private const double LeastEvidence = 3;

    public static bool TryCreate(ReadOnlySpan<double> returns, [NotNullWhen(true)] out ReturnSeries? series, [NotNullWhen(false)] out string? reason)
    {
        var all = Array.ConvertAll(returns.ToArray(), value => double.IsFinite(value) ? value : double.NaN);
        var observed = Array.FindAll(all, double.IsFinite);
        var moves = Array.ConvertAll(Array.FindAll(observed, value => value != 0), Math.Abs);
        var (mean, sd, zeros) = (Moments.Mean(observed), Moments.Sd(observed), observed.Length - moves.Length);

        // Prices that grow at a constant rate leave returns that differ by their rounding alone.
        reason = observed.Length < MinimumReturns ? $"too few returns: {observed.Length}, and a fit needs at least {MinimumReturns}"
            : !double.IsFinite(sd) ? "returns too large to be squared"
            : !(sd > 1e-7 * Math.Abs(mean) && sd > 1e-15) ? "no variance"
            : moves.Length < MinimumMoves ? $"almost no variance: only {moves.Length} of {observed.Length} returns are not zero"
            : null;
        series = null;
        if (reason is not null)
        {
            return false;
        }

        // On a grid of prices, with many zeros, the upper quartile of the moves is one tick; a zero is then a move of under half a tick.
        var width = zeros > ToleratedZeros * observed.Length || observed.AsSpan().IndexOf(new double[LongStandstill]) >= 0
            ? new Ranked(moves).Quantile(0.75) / 2
            : 0;
        var units = new Standardiser(mean, Math.Sqrt(sd * sd + width * width / 3 * zeros / observed.Length), width);
        for (var t = 0; t < all.Length; t++)
        {
            all[t] = units.Apply(all[t], t);
        }

        var values = Array.FindAll(all, double.IsFinite);
        reason = new Ranked(values).NormalSd > 0
            ? null
            : "almost no variance: the middle half of the returns are equal, or as good as equal beside the largest";
        series = reason is null ? new(values, all, units, zeros) : null;
        return series is not null;
    }

    /// <summary>
    /// The same <paramref name="returns"/> about only so much of their mean as is evident, by the non-negative garrote (Breiman, 1995).
    /// A stock's mean over a window is mostly noise, and gives way to zero. A money-market fund keeps its own.
    /// </summary>
    public ReturnSeries AboutEvidentMean(ReadOnlySpan<double> returns)
    {
        var t = Units.Mean / Units.Sd * Math.Sqrt(Values.Length);
        var share = Math.Abs(t) > LeastEvidence ? 1 - Math.Pow(LeastEvidence / t, 2) : 0;
        var units = Units with { Mean = share * Units.Mean };
        double[] aligned = [.. returns.ToArray().Select((value, bar) => double.IsFinite(value) ? units.Apply(value, bar) : double.NaN)];
        return new(Array.FindAll(aligned, double.IsFinite), aligned, units, Zeros);
    }
}
