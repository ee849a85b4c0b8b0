using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using StreamRisk.Numerics.Approximation;
using StreamRisk.Numerics.Distributions;
using static StreamRisk.Numerics.Kernels.Lanes;
using Doubles = System.Numerics.Vector<double>;

namespace StreamRisk.Numerics.Kernels;

/// <summary>Functions of finite doubles, in place. A span's length is a multiple of <see cref="Widest"/>.</summary>
internal static class DoubleLanes
{
    /// <summary>The number of doubles in the widest vector of any machine.</summary>
    public const int Widest = 8;

    /// <summary>Scores saturate here, at a tail probability of 5e-198.</summary>
    private const double Limit = 30;

    // Φ(−z) exp(z²/2) (z + Offset) is nearly a polynomial in Stretch / (z + Offset) − Shift, which runs from −1 to 1.
    private const double Offset = 4;
    private const double Stretch = 2 * Offset * (Offset + Limit) / Limit;
    private const double Shift = Stretch / Offset - 1;
    private static readonly double[] ScaledTail = PowerSeries.Approximating(ScaledTailAt, terms: 16);

    public static Span<Doubles> Vectors(Span<double> values) => MemoryMarshal.Cast<double, Doubles>(values);

    /// <summary>To a relative 1e-13. Saturates beyond ±700.</summary>
    [MethodImpl(Hot)]
    public static void Exp(Span<double> values)
    {
        foreach (ref var x in Vectors(values))
        {
            x = Exp(Vector.MinNative(Vector.MaxNative(x, new Doubles(-700)), new Doubles(700)));
        }
    }

    /// <summary>The normal cdf, to a relative 1e-10 in the lower tail too.</summary>
    [MethodImpl(Hot)]
    public static void NormalCdf(Span<double> scores)
    {
        var c = ScaledTail.AsSpan(0, 16);
        foreach (ref var z in Vectors(scores))
        {
            var size = Vector.MinNative(Vector.Abs(z), new Doubles(Limit));
            var inverse = Doubles.One / (size + new Doubles(Offset));
            var x = Line(inverse, -Shift, Stretch);
            var x2 = x * x;
            var x4 = x2 * x2;
            var low = Vector.FusedMultiplyAdd(x4, Cubic(x, x2, c[4], c[5], c[6], c[7]), Cubic(x, x2, c[0], c[1], c[2], c[3]));
            var high = Vector.FusedMultiplyAdd(x4, Cubic(x, x2, c[12], c[13], c[14], c[15]), Cubic(x, x2, c[8], c[9], c[10], c[11]));
            var tail = Vector.FusedMultiplyAdd(x4 * x4, high, low) * inverse * Exp(size * size * -0.5);
            z = Vector.ConditionalSelect(Vector.LessThan(z, Doubles.Zero), tail, Doubles.One - tail);
        }
    }

    [MethodImpl(Inline)]
    private static Doubles Exp(Doubles x)
    {
        // Adding 1.5 × 2⁵² rounds to a whole number and leaves it in the low bits, here with the exponent's bias.
        const double Rounder = 6_755_399_441_055_744 + 1023;
        const double Ln2 = 0.6931471805599453;
        var shifted = Line(x, Rounder, 1 / Ln2);
        var power = Vector.AsVectorDouble(Vector.AsVectorInt64(shifted) << 52);
        var r = Vector.FusedMultiplyAdd(shifted - new Doubles(Rounder), new Doubles(-Ln2), x);
        var r2 = r * r;
        var r4 = r2 * r2;
        var high = Cubic(r, r2, 1.0 / 40_320, 1.0 / 362_880, 1.0 / 3_628_800, 1.0 / 39_916_800);
        var middle = Vector.FusedMultiplyAdd(r4, high, Cubic(r, r2, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040));
        return power * Vector.FusedMultiplyAdd(r4, middle, Cubic(r, r2, 1, 1, 0.5, 1.0 / 6));
    }

    [MethodImpl(Inline)]
    private static Doubles Line(Doubles x, double c0, double c1) => Vector.FusedMultiplyAdd(x, new Doubles(c1), new Doubles(c0));

    [MethodImpl(Inline)]
    private static Doubles Cubic(Doubles x, Doubles square, double c0, double c1, double c2, double c3) =>
        Vector.FusedMultiplyAdd(square, Line(x, c2, c3), Line(x, c0, c1));

    private static double ScaledTailAt(double x)
    {
        var z = Stretch / (x + Shift) - Offset;
        return Normal.Cdf(-z) * Math.Exp(0.5 * z * z) * (z + Offset);
    }
}
