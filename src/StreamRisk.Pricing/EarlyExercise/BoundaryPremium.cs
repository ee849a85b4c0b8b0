using System.Numerics;
using System.Runtime.CompilerServices;
using StreamRisk.Numerics.Approximation;
using StreamRisk.Numerics.Kernels;
using static StreamRisk.Numerics.Kernels.DoubleLanes;
using Doubles = System.Numerics.Vector<double>;

namespace StreamRisk.Pricing.EarlyExercise;

/// <summary>The premium of a put with one boundary: the interest, less the income, that it earns while it is exercised (Kim, 1990).</summary>
internal readonly ref struct BoundaryPremium
{
    /// <summary>The number of doubles that it works in.</summary>
    public const int Room = 4 * Points;

    private const int Points = 24;
    private static readonly SineQuadrature Rule = new(Points);
    private static readonly double[] Interpolation =
        [.. from source in Enumerable.Range(0, BoundaryNodes.Count) from root in Rule.Cosines select BoundaryNodes.Weight(source, root)];

    private readonly double deviation;

    // At each point of the integral: the moneyness whose median path meets the boundary there, 1 / σ√t, and the two discounted flows.
    private readonly Span<Doubles> meetings;
    private readonly Span<Doubles> precisions;
    private readonly Span<Doubles> interest;
    private readonly Span<Doubles> income;

    [MethodImpl(Lanes.Hot)]
    public BoundaryPremium(UnitPut put, Span<double> room)
    {
        Span<double> depths = stackalloc double[BoundaryNodes.Count];
        BoundarySolver.Solve(put, depths);
        var ceiling = put.Ceiling;
        Boundary = ceiling - depths[^1];
        deviation = put.Deviation;
        meetings = Vectors(room[..Points]);
        precisions = Vectors(room.Slice(Points, Points));
        interest = Vectors(room.Slice(2 * Points, Points));
        income = Vectors(room.Slice(3 * Points, Points));

        var interpolation = Vectors(Interpolation);
        var roots = Vectors(Rule.Sines);
        for (var i = 0; i < roots.Length; i++)
        {
            var square = Doubles.Zero;
            for (var source = 0; source < depths.Length; source++)
            {
                square += interpolation[source * roots.Length + i] * (depths[source] * depths[source]);
            }

            var time = roots[i] * roots[i];
            meetings[i] = new Doubles(ceiling) - Vector.SquareRoot(Vector.MaxNative(square, Doubles.Zero)) - time * put.Drift;
            precisions[i] = Doubles.One / (roots[i] * deviation);
            interest[i] = time * -put.Interest;
            income[i] = time * -put.Income;
        }

        Exp(room.Slice(2 * Points, 2 * Points));
        var weights = Vectors(Rule.Weights);
        for (var i = 0; i < weights.Length; i++)
        {
            interest[i] *= weights[i] * put.Interest;
            income[i] *= weights[i] * put.Income;
        }
    }

    /// <summary>The moneyness at and below which the put is exercised now.</summary>
    public double Boundary { get; }

    [MethodImpl(Lanes.Hot)]
    public double At(double moneyness)
    {
        Span<double> terms = stackalloc double[2 * Points];
        var ofStrike = Vectors(terms[..Points]);
        var ofUnderlying = Vectors(terms[Points..]);
        var roots = Vectors(Rule.Sines);
        for (var i = 0; i < roots.Length; i++)
        {
            ofStrike[i] = (meetings[i] - new Doubles(moneyness)) * precisions[i];
            ofUnderlying[i] = ofStrike[i] - roots[i] * deviation;
        }

        NormalCdf(terms);
        var underlying = Math.Exp(moneyness);
        for (var i = 0; i < roots.Length; i++)
        {
            ofStrike[i] = interest[i] * ofStrike[i] - income[i] * ofUnderlying[i] * underlying;
        }

        // One at a time, so that the sum does not depend on the width of a vector.
        var premium = 0.0;
        foreach (var term in terms[..Points])
        {
            premium += term;
        }

        return Math.Max(premium, 0);
    }
}
