using System.Numerics.Tensors;
using StreamRisk.Numerics.Distributions;

namespace StreamRisk.Models.Horizons;

/// <summary>One symbol's return helps to predict another's on the next bar, beyond what that one's own return does.</summary>
/// <param name="Score">Standard normal where there is no such lead.</param>
internal readonly record struct Lead(int Leader, int Follower, double Score);

/// <summary>The leads that stand out of the noise, with allowance for the number of pairs.</summary>
/// <param name="Strength">From 0 to 1 as the best score passes out of the noise, so that no forecast jumps when it does.</param>
internal sealed record Leads(IReadOnlyList<Lead> Found, double Strength)
{
    // The chance of finding any lead in a market that has none, and the share of false leads in one that has many.
    private const double FalseRate = 0.002;

    // A leader of which less than this share of variance is its own is a copy of the follower.
    private const double LeastOwnShare = 1e-4;

    /// <param name="series">By symbol and bar, with NaN where there is no return.</param>
    public static Leads Among(float[][] series)
    {
        var pairs = Math.Max(1, series.Length * (series.Length - 1.0));
        double Threshold(int rank) => -Normal.Quantile(FalseRate * rank / pairs / 2);

        var candidates = Candidates(series, least: -Normal.Quantile(FalseRate / 2)).OrderByDescending(lead => Math.Abs(lead.Score)).ToList();
        var strength = candidates.Count > 0 ? Math.Clamp(Math.Abs(candidates[0].Score) - Threshold(1), 0, 1) : 0;

        // Benjamini and Hochberg's rule: the more leads there are, the less it takes to be one.
        var count = strength > 0 ? candidates.Count : 0;
        while (count > 0 && Math.Abs(candidates[count - 1].Score) < Threshold(count))
        {
            count--;
        }

        return new(candidates[..count], strength);
    }

    // Three dot products rule out nearly every pair, and only the rest are scored bar by bar.
    private static List<Lead> Candidates(float[][] series, double least)
    {
        var filled = Array.ConvertAll(series, returns => Array.ConvertAll(returns, value => float.IsNaN(value) ? 0 : value));
        var squares = Array.ConvertAll(filled, returns => (double)TensorPrimitives.SumOfSquares<float>(returns));
        var ownLags = Array.ConvertAll(filled, returns => Lagged(returns, returns));
        List<Lead> candidates = [];
        for (var first = 0; first < series.Length; first++)
        {
            for (var second = 0; second < first; second++)
            {
                double product = TensorPrimitives.Dot<float>(filled[first], filled[second]);
                var ownShare = 1 - product * product / (squares[first] * squares[second]);
                var error = Math.Sqrt(ownShare * squares[first] * squares[second] / filled[first].Length);
                foreach (var (leader, follower) in (ReadOnlySpan<(int, int)>)[(first, second), (second, first)])
                {
                    var slope = product / squares[follower];
                    if (ownShare > LeastOwnShare && Math.Abs(Lagged(filled[leader], filled[follower]) - slope * ownLags[follower]) > least * error)
                    {
                        candidates.Add(new(leader, follower, Score(series[leader], series[follower], slope)));
                    }
                }
            }
        }

        return candidates;
    }

    private static double Lagged(float[] leader, float[] follower) => TensorPrimitives.Dot<float>(leader.AsSpan(..^1), follower.AsSpan(1));

    // The error comes from the terms themselves, so that a few wild bars are no evidence. A return after a hole spans the bar
    // before it and would look like a lag, so it is left out.
    private static double Score(float[] leader, float[] follower, double slope)
    {
        double sum = 0, squares = 0;
        for (var bar = 1; bar < leader.Length; bar++)
        {
            var term = follower[bar] * (leader[bar - 1] - slope * follower[bar - 1]);
            if (!double.IsNaN(term))
            {
                sum += term;
                squares += term * term;
            }
        }

        return squares > 0 ? sum / Math.Sqrt(squares) : 0;
    }
}
