using StreamRisk.Numerics.Kernels;

namespace StreamRisk.Pricing.EarlyExercise;

/// <summary>The times to expiry at which a boundary is solved: Chebyshev points in √τ. The last is now.</summary>
internal static class BoundaryNodes
{
    public const int Count = DoubleLanes.Widest;

    /// <summary>√τ at each node.</summary>
    public static double[] Roots { get; } = [.. Enumerable.Range(1, Count).Select(node => 0.5 * (1 - Math.Cos(Math.PI * node / Count)))];

    /// <summary>The weight of a node in the polynomial that passes through them all, and through zero at expiry.</summary>
    public static double Weight(int node, double root) =>
        Roots.Where((_, other) => other != node).Aggregate(root / Roots[node], (weight, other) => weight * (root - other) / (Roots[node] - other));
}
