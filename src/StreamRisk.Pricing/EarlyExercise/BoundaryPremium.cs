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
    public const int Room = 4 * PremiumRule.MostPoints;

    private readonly SineQuadrature quadrature;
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
        BoundarySolver.For(put).Solve(put, depths);
        var ceiling = put.Ceiling;
        Boundary = ceiling - depths[^1];
        deviation = put.Deviation;
        var rule = PremiumRule.For(put);
        quadrature = rule.Quadrature;
        var points = quadrature.Weights.Length;
        meetings = Vectors(room[..points]);
        precisions = Vectors(room.Slice(points, points));
        interest = Vectors(room.Slice(2 * points, points));
        income = Vectors(room.Slice(3 * points, points));

        var interpolation = Vectors(rule.NodeWeights);
        var roots = Vectors(quadrature.Sines);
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

        Exp(room.Slice(2 * points, 2 * points));
        var weights = Vectors(quadrature.Weights);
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
        var points = quadrature.Weights.Length;
        Span<double> terms = stackalloc double[2 * points];
        var ofStrike = Vectors(terms[..points]);
        var ofUnderlying = Vectors(terms[points..]);
        var roots = Vectors(quadrature.Sines);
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
        foreach (var term in terms[..points])
        {
            premium += term;
        }

        return Math.Max(premium, 0);
    }
}
