using System.Runtime.CompilerServices;
using StreamRisk.Numerics.Kernels;

namespace StreamRisk.Models.Vines;

/// <summary>The order of a row of values, kept so that Kendall's τ with each other row takes O(n log n).</summary>
internal sealed class Ranking
{
    private readonly int[] order;

    // From 1. Tied values share the lowest of their ranks.
    private readonly int[] ranks;
    private readonly double untiedPairs;

    public Ranking(ReadOnlySpan<float> values)
    {
        var sorted = values.ToArray();
        order = [.. Enumerable.Range(0, sorted.Length)];
        ranks = new int[sorted.Length];
        Array.Sort(sorted, order);
        for (int i = 0, below = 0; i < sorted.Length; i++)
        {
            below = sorted[i] == sorted[below] ? below : i;
            ranks[order[i]] = below + 1;
            untiedPairs += below;
        }
    }

    /// <summary>τ-b, which allows for ties. It is 0 against a constant.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Tau(Ranking other)
    {
        // A Fenwick tree counts the other row's ranks among the rows passed so far.
        int[] tree = new int[ranks.Length + 1], equal = new int[ranks.Length + 1];
        long balance = 0;
        for (int i = 0, passed = 0; i < order.Length; i++)
        {
            for (; passed < ranks[order[i]] - 1; passed++)
            {
                equal[other.ranks[order[passed]]]++;
                for (var node = other.ranks[order[passed]]; node < tree.Length; node += node & -node)
                {
                    tree[node]++;
                }
            }

            var rank = other.ranks[order[i]];
            balance += equal[rank] - passed;
            for (var node = rank - 1; node > 0; node &= node - 1)
            {
                balance += 2 * tree[node];
            }
        }

        return balance == 0 ? 0 : balance / Math.Sqrt(untiedPairs * other.untiedPairs);
    }
}
