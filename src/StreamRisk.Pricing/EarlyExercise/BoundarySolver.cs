using System.Numerics;
using System.Runtime.CompilerServices;
using StreamRisk.Numerics.Approximation;
using StreamRisk.Numerics.Kernels;
using static StreamRisk.Numerics.Kernels.DoubleLanes;
using Doubles = System.Numerics.Vector<double>;

namespace StreamRisk.Pricing.EarlyExercise;

/// <summary>
/// Finds a put's exercise boundary by the fixed point B = N(B) / D(B) of Andersen, Lake and Offengenden (2016), their system B. The
/// number of sweeps is fixed, so that the result is a smooth function of the put.
/// </summary>
internal static class BoundarySolver
{
    private const int Sweeps = 7;
    private const int Nodes = BoundaryNodes.Count;
    private const int Points = 7;

    // N and D each have a term for every node at every point of the integral, and then the European term of every node.
    private const int Integrands = Points * Nodes;
    private const int Terms = Integrands + Nodes;

    private static readonly SineQuadrature Rule = new(Points);
    private static readonly double[] RootTimes = ForEachTerm((point, root) => root * Rule.Sines[point], european: root => root);
    private static readonly double[] Spans = ForEachTerm((point, root) => root * root * Rule.Weights[point], european: _ => 0);
    private static readonly double[] Interpolation =
    [
        .. from point in Enumerable.Range(0, Points)
           from source in Enumerable.Range(0, Nodes)
           from root in BoundaryNodes.Roots
           select BoundaryNodes.Weight(source, root * Rule.Cosines[point]),
    ];

    /// <summary>Writes how far the boundary's moneyness lies below <see cref="UnitPut.Ceiling"/> at each of the <see cref="BoundaryNodes"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Solve(UnitPut put, Span<double> depths)
    {
        Span<double> weights = stackalloc double[2 * Terms];
        Span<double> terms = stackalloc double[2 * Terms];
        Weigh(put.Interest, weights[..Terms]);
        Weigh(put.Income, weights[Terms..]);
        var ceiling = put.Ceiling;
        var deepest = Math.Max(ceiling - PerpetualBoundary(put), 1e-300);
        Guess(put, deepest, depths);
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            Score(put, ceiling, depths, terms);
            NormalCdf(terms);
            Sum(weights[..Terms], terms[..Terms]);
            Sum(weights[Terms..], terms[Terms..]);
            for (var node = 0; node < Nodes; node++)
            {
                var boundary = terms[node] / terms[Terms + node];
                depths[node] = boundary > 0 ? Math.Clamp(ceiling - Math.Log(boundary), 0, deepest) : 0.5 * depths[node];
            }
        }
    }

    /// <summary>The moneyness at which a put that never expires is exercised.</summary>
    private static double PerpetualBoundary(UnitPut put)
    {
        const double Lowest = -700;
        var variance = put.Deviation * put.Deviation;
        var root = Math.Sqrt(put.Drift * put.Drift + 2 * put.Interest * variance);
        var inversePower = put.Drift > 0 ? variance / (root + put.Drift) : (root - put.Drift) / (2 * put.Interest);
        return double.IsFinite(inversePower) ? -Math.Log(1 + inversePower) : Lowest;
    }

    /// <summary>The boundary's known behaviour near expiry, bent towards the perpetual one.</summary>
    private static void Guess(UnitPut put, double deepest, Span<double> depths)
    {
        var ceiling = put.Ceiling;
        for (var node = 0; node < Nodes; node++)
        {
            var root = BoundaryNodes.Roots[node];
            var incentive = 5 * Math.Abs(put.Interest - put.Income) * root / put.Deviation + 7 * put.Interest * root * root;
            var deviation = put.Deviation * root;
            var nearExpiry = Math.Max(0.64 * deviation, Math.Sqrt(2 * Math.Log(2 + 1 / incentive)) * deviation + ceiling);
            depths[node] = deepest / (1 + deepest / nearExpiry);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void Weigh(double rate, Span<double> weights)
    {
        var roots = Vectors(RootTimes);
        var vectors = Vectors(weights);
        for (var i = 0; i < vectors.Length; i++)
        {
            vectors[i] = roots[i] * roots[i] * -rate;
        }

        Exp(weights);
        var spans = Vectors(Spans.AsSpan(0, Integrands));
        for (var i = 0; i < spans.Length; i++)
        {
            vectors[i] *= spans[i] * rate;
        }
    }

    /// <summary>Writes d₋ for each term of N, and then d₊ for each term of D.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void Score(UnitPut put, double ceiling, Span<double> depths, Span<double> scores)
    {
        var width = Nodes / Doubles.Count;
        var interpolation = Vectors(Interpolation);
        var roots = Vectors(RootTimes);
        var own = Vectors(depths);
        var lower = Vectors(scores[..Terms]);
        var upper = Vectors(scores[Terms..]);
        var drift = put.Drift;
        for (var point = 0; point <= Points; point++)
        {
            for (var part = 0; part < width; part++)
            {
                var laterDepth = new Doubles(ceiling);
                if (point < Points)
                {
                    var square = Doubles.Zero;
                    for (var source = 0; source < Nodes; source++)
                    {
                        square += interpolation[(point * Nodes + source) * width + part] * (depths[source] * depths[source]);
                    }

                    laterDepth = Vector.SquareRoot(Vector.MaxNative(square, Doubles.Zero));
                }

                var term = point * width + part;
                var deviation = roots[term] * put.Deviation;
                lower[term] = (laterDepth - own[part] + roots[term] * roots[term] * drift) / deviation;
                upper[term] = lower[term] + deviation;
            }
        }
    }

    /// <summary>Leaves each node's weighted sum in its first term.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void Sum(Span<double> weights, Span<double> terms)
    {
        var width = Nodes / Doubles.Count;
        var factors = Vectors(weights);
        var values = Vectors(terms);
        for (var part = 0; part < width; part++)
        {
            var sum = Doubles.Zero;
            for (var term = part; term < values.Length; term += width)
            {
                sum += factors[term] * values[term];
            }

            values[part] = sum;
        }
    }

    private static double[] ForEachTerm(Func<int, double, double> integrand, Func<double, double> european) =>
    [
        .. from point in Enumerable.Range(0, Points) from root in BoundaryNodes.Roots select integrand(point, root),
        .. BoundaryNodes.Roots.Select(european),
    ];
}
