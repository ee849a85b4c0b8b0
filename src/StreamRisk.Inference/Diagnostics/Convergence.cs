using StreamRisk.Numerics.Distributions;

namespace StreamRisk.Inference.Diagnostics;

/// <summary>
/// Rank-normalised split R-hat, and bulk and tail effective sample size, of one quantity
/// (Vehtari, Gelman, Simpson, Carpenter and Bürkner, 2021).
/// </summary>
internal readonly record struct Convergence(double Rhat, double EssBulk, double EssTail)
{
    // Chains that never moved have an R-hat of 0/0 or x/0. This finite stand-in fails every threshold.
    private const double StuckRhat = 99;

    public static Convergence Of(ReadOnlySpan<double> draws, int chains)
    {
        var (split, ranked) = (Split(draws, chains), new Ranked(draws));
        var (median, low, high) = (ranked.Median, ranked.Quantile(0.05), ranked.Quantile(0.95));
        var bulk = new Chains(NormalScores(split), 2 * chains);
        var folded = new Chains(NormalScores(Array.ConvertAll(split, draw => Math.Abs(draw - median))), 2 * chains);
        var rhat = Math.Max(bulk.Rhat, folded.Rhat);
        return new(rhat < StuckRhat ? rhat : StuckRhat, bulk.Ess(), Math.Min(EssBelow(low), EssBelow(high)));

        double EssBelow(double bound) => new Chains(Array.ConvertAll(split, draw => draw <= bound ? 1.0 : 0), 2 * chains).Ess();
    }

    /// <summary>The worst of each figure.</summary>
    public static Convergence Worst(IEnumerable<Convergence> all) =>
        all.Aggregate((worst, next) => new(Math.Max(worst.Rhat, next.Rhat), Math.Min(worst.EssBulk, next.EssBulk), Math.Min(worst.EssTail, next.EssTail)));

    public static double EssOfMean(ReadOnlySpan<double> draws, int chains) => new Chains(Split(draws, chains), 2 * chains).Ess();

    /// <summary>The Monte Carlo standard error of the mean.</summary>
    public static double Mcse(ReadOnlySpan<double> draws, int chains) => Moments.Sd(draws) / Math.Sqrt(EssOfMean(draws, chains));

    /// <summary>Geweke's (1992) z-score of one chain: the mean of its first 10% against that of its last 50%.</summary>
    public static double Geweke(ReadOnlySpan<double> chain)
    {
        ReadOnlySpan<double> first = chain[..(chain.Length / 10)], last = chain[^(chain.Length / 2)..];
        return (Moments.Mean(first) - Moments.Mean(last)) / Math.Sqrt(VarianceOfMean(first) + VarianceOfMean(last));

        static double VarianceOfMean(ReadOnlySpan<double> part) => Moments.Variance(part) / new Chains(part, 1).Ess();
    }

    /// <summary>Each chain as two halves, without the middle draw of an odd length.</summary>
    private static double[] Split(ReadOnlySpan<double> draws, int chains)
    {
        var length = draws.Length / chains;
        var half = length / 2;
        var split = new double[2 * half * chains];
        for (var chain = 0; chain < chains; chain++)
        {
            var own = draws.Slice(chain * length, length);
            own[..half].CopyTo(split.AsSpan(2 * chain * half));
            own[^half..].CopyTo(split.AsSpan((2 * chain + 1) * half));
        }

        return split;
    }

    private static double[] NormalScores(double[] draws)
    {
        double[] sorted = [.. draws], scores = new double[draws.Length];
        int[] order = [.. Enumerable.Range(0, draws.Length)];
        Array.Sort(sorted, order);
        for (int first = 0, end; first < sorted.Length; first = end)
        {
            for (end = first + 1; end < sorted.Length && sorted[end] == sorted[first];)
            {
                end++;
            }

            var score = Normal.Quantile(((first + end + 1) / 2.0 - 0.375) / (sorted.Length + 0.25));
            for (var tied = first; tied < end; tied++)
            {
                scores[order[tied]] = score;
            }
        }

        return scores;
    }
}
