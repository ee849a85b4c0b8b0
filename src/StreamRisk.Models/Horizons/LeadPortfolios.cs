using StreamRisk.Numerics.Kernels;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Horizons;

/// <summary>
/// The few portfolios that lead or follow. A window cannot tell the correlations of hundreds of symbols over several bars, but it
/// can tell those of the markets that they make up.
/// </summary>
internal static class LeadPortfolios
{
    public const int Most = 24;

    private const int Iterations = 8;

    /// <summary>
    /// Orthonormal weights by symbol: each symbol with a lead alone or, when those are too many, the leading singular vectors of the
    /// matrix of leads, on both its sides.
    /// </summary>
    public static double[][] Of(IReadOnlyList<Lead> leads, int symbols)
    {
        int[] linked = [.. leads.SelectMany(lead => new[] { lead.Leader, lead.Follower }).Distinct().Order()];
        if (linked.Length <= Most)
        {
            return Array.ConvertAll(linked, symbol => Enumerable.Range(0, symbols).Select(other => other == symbol ? 1.0 : 0).ToArray());
        }

        var random = new Rng(0);
        double[][] portfolios = [.. Enumerable.Range(0, Most).Select(_ => Enumerable.Range(0, symbols).Select(_ => random.NextNormal()).ToArray())];
        Lead[] all = [.. leads];
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            portfolios = Orthonormal(portfolios.Select(weights => ThereAndBack(all, weights)));
        }

        return portfolios;
    }

    // (L Lᵀ + Lᵀ L) × weights, where L holds the scores by follower and leader.
    private static double[] ThereAndBack(Lead[] leads, double[] weights)
    {
        var ofLeaders = new double[weights.Length];
        var ofFollowers = new double[weights.Length];
        foreach (var (leader, follower, score) in leads)
        {
            ofLeaders[leader] += score * weights[follower];
            ofFollowers[follower] += score * weights[leader];
        }

        var result = new double[weights.Length];
        foreach (var (leader, follower, score) in leads)
        {
            result[follower] += score * ofLeaders[leader];
            result[leader] += score * ofFollowers[follower];
        }

        return result;
    }

    // A vector that repeats those before it is dropped.
    private static double[][] Orthonormal(IEnumerable<double[]> vectors) => [.. GramSchmidt.Basis(vectors, tolerance: 1e-6)];
}
