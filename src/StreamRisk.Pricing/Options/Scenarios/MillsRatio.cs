using System.Numerics;
using System.Runtime.CompilerServices;
using StreamRisk.Numerics.Approximation;
using StreamRisk.Numerics.Distributions;
using static StreamRisk.Numerics.Kernels.Lanes;
using Floats = System.Numerics.Vector<float>;

namespace StreamRisk.Pricing.Options.Scenarios;

/// <summary>
/// R(z) = Φ(−z) exp(z²/2), and its fall over a gap. A time value is a difference of two such ratios, and taking the divided difference
/// of their polynomial loses no digits however near they are.
/// </summary>
internal static class MillsRatio
{
    /// <summary>The lowest score for which it holds.</summary>
    public const float Lowest = -0.25f;

    public const int Terms = 11;

    // R is nearly a polynomial in Stretch / (z + Offset) − 1, which runs from −1 to 1.
    private const float Offset = 4.25f;
    private const float Stretch = 2 * (Offset + Lowest);

    public static float[] Coefficients { get; } = Array.ConvertAll(PowerSeries.Approximating(RatioAt, Terms), each => (float)each);

    /// <summary>(R(z) − R(z + gap)) / gap, which at a gap of zero is −R′(z).</summary>
    [MethodImpl(Inline)]
    public static Floats Fall(ReadOnlySpan<float> c, Floats z, Floats gap, out Floats ratio)
    {
        var nearBase = z + Offset;
        var farBase = nearBase + gap;
        var both = Stretch / (nearBase * farBase);
        var near = MultiplyAdd(both, farBase, -1);
        var far = MultiplyAdd(both, nearBase, -1);
        var slope = new Floats(c[10]);
        var value = MultiplyAdd(slope, near, c[9]);
        Step(ref value, ref slope, near, far, c[8]);
        Step(ref value, ref slope, near, far, c[7]);
        Step(ref value, ref slope, near, far, c[6]);
        Step(ref value, ref slope, near, far, c[5]);
        Step(ref value, ref slope, near, far, c[4]);
        Step(ref value, ref slope, near, far, c[3]);
        Step(ref value, ref slope, near, far, c[2]);
        Step(ref value, ref slope, near, far, c[1]);
        Step(ref value, ref slope, near, far, c[0]);
        ratio = value;
        return slope * both;
    }

    [MethodImpl(Inline)]
    private static void Step(ref Floats value, ref Floats slope, Floats near, Floats far, float coefficient)
    {
        slope = Vector.FusedMultiplyAdd(slope, far, value);
        value = MultiplyAdd(value, near, coefficient);
    }

    private static double RatioAt(double x)
    {
        const double Asymptotic = 30;
        var z = Stretch / (x + 1) - Offset;
        var square = z * z;
        return z < Asymptotic ? Normal.Cdf(-z) * Math.Exp(0.5 * square) : (1 - (1 - (3 - 15 / square) / square) / square) * Normal.Pdf(0) / z;
    }
}
