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
internal sealed class BoundarySolver
{
    private const int Nodes = BoundaryNodes.Count;

    private static readonly BoundarySolver Usual = new(points: 8, sweeps: 8, relaxation: 1.35);
    private static readonly BoundarySolver Fine = new(points: 20, sweeps: 16, relaxation: 1);

    private readonly int points;
    private readonly int sweeps;
    private readonly double relaxation;

    // N and D each have a term for every node at every point of the integral, and then the European term of every node.
    private readonly double[] rootTimes;
    private readonly double[] spans;
    private readonly double[] nodeWeights;

    /// <param name="relaxation">The factor on each step after the first.</param>
    private BoundarySolver(int points, int sweeps, double relaxation)
    {
        this.points = points;
        this.sweeps = sweeps;
        this.relaxation = relaxation;
        var rule = new SineQuadrature(points);
        rootTimes = [.. from sine in rule.Sines.Append(1) from root in BoundaryNodes.Roots select root * sine];
        spans = [.. from weight in rule.Weights from root in BoundaryNodes.Roots select root * root * weight];
        nodeWeights =
        [
            .. from cosine in rule.Cosines
               from source in Enumerable.Range(0, Nodes)
               from root in BoundaryNodes.Roots
               select BoundaryNodes.Weight(source, root * cosine),
        ];
    }

    public static BoundarySolver For(UnitPut put) => put.NeedsFineRules ? Fine : Usual;

    /// <summary>Writes how far the boundary's moneyness lies below <see cref="UnitPut.Ceiling"/> at each of the <see cref="BoundaryNodes"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Solve(UnitPut put, Span<double> depths)
    {
        var count = rootTimes.Length;
        Span<double> weights = stackalloc double[2 * count];
        Span<double> terms = stackalloc double[2 * count];
        Weigh(put.Interest, weights[..count]);
        Weigh(put.Income, weights[count..]);
        var ceiling = put.Ceiling;
        var deepest = Math.Max(ceiling - PerpetualBoundary(put), 1e-300);
        Guess(put, deepest, depths);
        for (var sweep = 0; sweep < sweeps; sweep++)
        {
            Score(put, ceiling, depths, terms);
            NormalCdf(terms);
            Sum(weights[..count], terms[..count]);
            Sum(weights[count..], terms[count..]);
            for (var node = 0; node < Nodes; node++)
            {
                var boundary = terms[node] / terms[count + node];
                var step = boundary > 0 ? ceiling - Math.Log(boundary) - depths[node] : -0.5 * depths[node];
                depths[node] = Math.Clamp(depths[node] + (sweep > 0 ? relaxation : 1) * step, 0, deepest);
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
    private void Weigh(double rate, Span<double> weights)
    {
        var roots = Vectors(rootTimes);
        var vectors = Vectors(weights);
        for (var i = 0; i < vectors.Length; i++)
        {
            vectors[i] = roots[i] * roots[i] * -rate;
        }

        Exp(weights);
        var lengths = Vectors(spans);
        for (var i = 0; i < lengths.Length; i++)
        {
            vectors[i] *= lengths[i] * rate;
        }
    }

    /// <summary>Writes d₋ for each term of N, and then d₊ for each term of D.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Score(UnitPut put, double ceiling, Span<double> depths, Span<double> scores)
    {
        var width = Nodes / Doubles.Count;
        var interpolation = Vectors(nodeWeights);
        var roots = Vectors(rootTimes);
        var own = Vectors(depths);
        var lower = Vectors(scores[..rootTimes.Length]);
        var upper = Vectors(scores[rootTimes.Length..]);
        var drift = put.Drift;
        for (var point = 0; point <= points; point++)
        {
            for (var part = 0; part < width; part++)
            {
                var laterDepth = new Doubles(ceiling);
                if (point < points)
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
}
