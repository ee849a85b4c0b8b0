using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using StreamRisk.Models.Innovations;
using StreamRisk.Numerics.Distributions;

namespace StreamRisk.Models.Marginals;

/// <summary>
/// A distribution's quantile as a function of the normal score: eight quintics, so that one permute looks up a coefficient for eight scores.
/// The pieces meet at the 10% and 90% points, where <see cref="Piecewise"/> has its corners. Beyond ±5.1 the quantile is computed.
/// </summary>
internal readonly struct ShockTable
{
    private const int Pieces = 8, Degree = 5;
    private const float Width = 1.2815516f, Reach = Width * Pieces / 2;

    // Further out, the probability of a score rounds to 1.
    private const float Farthest = 8;

    private static readonly double[] Nodes = [.. Enumerable.Range(0, Degree + 1).Select(node => (1 - Math.Cos(Math.PI * node / Degree)) / 2)];
    private static readonly double[] Probabilities =
        [.. Enumerable.Range(0, Pieces * Degree + 1).Select(knot => Normal.Cdf((knot / Degree + Nodes[knot % Degree]) * Width - Reach))];

    // For each node, the coefficients of the quintic that is 1 there and 0 at the others.
    private static readonly double[][] Lagrange = Array.ConvertAll(Nodes, own =>
        Nodes.Where(other => other != own).Select(other => new Polynomial(-other, 1) / (own - other)).Aggregate((left, right) => left * right).Coefficients);

    private readonly Vector256<float> c0, c1, c2, c3, c4, c5;
    private readonly Distribution shock;

    public ShockTable(Distribution shock)
    {
        this.shock = shock;
        var quantiles = Array.ConvertAll(Probabilities, shock.QuickQuantile);
        Span<float> byPower = stackalloc float[(Degree + 1) * Pieces];
        for (var cell = 0; cell < byPower.Length; cell++)
        {
            var (power, piece, coefficient) = (cell / Pieces, cell % Pieces, 0.0);
            for (var node = 0; node <= Degree; node++)
            {
                coefficient += Lagrange[node][power] * quantiles[piece * Degree + node];
            }

            byPower[cell] = (float)coefficient;
        }

        (c0, c1, c2) = (Power(byPower, 0), Power(byPower, 1), Power(byPower, 2));
        (c3, c4, c5) = (Power(byPower, 3), Power(byPower, 4), Power(byPower, 5));

        static Vector256<float> Power(ReadOnlySpan<float> all, int power) => Vector256.Create(all[(power * Pieces)..]);
    }

    /// <summary><paramref name="shocks"/> may be <paramref name="scores"/> itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Map(ReadOnlySpan<float> scores, Span<float> shocks)
    {
        for (var start = 0; start < scores.Length; start += Pieces)
        {
            if (start + Pieces <= scores.Length && Vector256.Create(scores[start..]) is var eight
                && Vector256.LessThanAll(Vector256.Abs(eight), Vector256.Create(Reach)))
            {
                At(eight).CopyTo(shocks[start..]);
                continue;
            }

            for (var i = start; i < Math.Min(start + Pieces, scores.Length); i++)
            {
                shocks[i] = Math.Abs(scores[i]) < Reach
                    ? At(Vector256.Create(scores[i]))[0]
                    : (float)shock.Quantile(Normal.Cdf(Math.Clamp(scores[i], -Farthest, Farthest)));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> At(Vector256<float> scores)
    {
        var place = scores * (1 / Width) + Vector256.Create(Pieces / 2f);
        var piece = Vector256.Min(Vector256.ConvertToInt32Native(place), Vector256.Create(Pieces - 1));
        var x = place - Vector256.ConvertToSingle(piece);
        var value = Vector256.ShuffleNative(c5, piece) * x + Vector256.ShuffleNative(c4, piece);
        value = value * x + Vector256.ShuffleNative(c3, piece);
        value = value * x + Vector256.ShuffleNative(c2, piece);
        value = value * x + Vector256.ShuffleNative(c1, piece);
        return value * x + Vector256.ShuffleNative(c0, piece);
    }
}
