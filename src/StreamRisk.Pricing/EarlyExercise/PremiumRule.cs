using StreamRisk.Numerics.Approximation;

namespace StreamRisk.Pricing.EarlyExercise;

/// <summary>The points at which a premium is integrated over time, and the weight of each of the <see cref="BoundaryNodes"/> at them.</summary>
internal sealed class PremiumRule
{
    public const int MostPoints = 64;

    private static readonly PremiumRule Usual = new(points: 24);
    private static readonly PremiumRule Fine = new(MostPoints);

    private PremiumRule(int points)
    {
        Quadrature = new SineQuadrature(points);
        NodeWeights = [.. from source in Enumerable.Range(0, BoundaryNodes.Count) from root in Quadrature.Cosines select BoundaryNodes.Weight(source, root)];
    }

    public SineQuadrature Quadrature { get; }

    /// <summary>A row of points for each node.</summary>
    public double[] NodeWeights { get; }

    public static PremiumRule For(UnitPut put) => put.NeedsFineRules ? Fine : Usual;
}
