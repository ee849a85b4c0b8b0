using System.Numerics;
using System.Runtime.CompilerServices;
using StreamRisk.Numerics.Distributions;
using static StreamRisk.Numerics.Kernels.Lanes;
using Floats = System.Numerics.Vector<float>;

namespace StreamRisk.Numerics.Kernels;

/// <summary>
/// The normal cdf and quantile over floats that are not NaN. A normal score, Φ⁻¹(u), holds both tails to the same accuracy,
/// which a float near 1 cannot. Each span method may work in place.
/// </summary>
internal static class NormalKernel
{
    /// <summary>Scores saturate here, at a tail probability of 1.3e-12.</summary>
    public const float Limit = 7;

    // The offsets place each variable where its function is nearest to a polynomial.
    private const float TailOffset = 4, DepthOffset = 1f;
    private static readonly float MaxDepth = (float)-Math.Log(2 * Normal.Cdf(-Limit));
    private static readonly Interpolant ScaledTail = new(ScaledTailAt, 1 / (TailOffset + Limit), 1 / TailOffset);
    private static readonly Interpolant ScorePerDepth = new(ScorePerDepthAt, 1 / Math.Sqrt(DepthOffset + MaxDepth), 1 / Math.Sqrt(DepthOffset));

    public static void Cdf(ReadOnlySpan<float> scores, Span<float> into) => Map(default(CdfMap), scores, into);

    public static void Quantile(ReadOnlySpan<float> probabilities, Span<float> into) => Map(default(QuantileMap), probabilities, into);

    /// <summary>−ln Φ(z), which is a standard exponential.</summary>
    public static void ToExponential(ReadOnlySpan<float> scores, Span<float> into) => Map(default(ToExponentialMap), scores, into);

    /// <summary>The inverse of <see cref="ToExponential"/>.</summary>
    public static void FromExponential(ReadOnlySpan<float> values, Span<float> into) => Map(default(FromExponentialMap), values, into);

    /// <summary>Φ(−|z|).</summary>
    [MethodImpl(Inline)]
    public static Floats Tail(Floats z)
    {
        var size = Vector.MinNative(Vector.Abs(z), new Floats(Limit));
        return Exp(size * size * -0.5f) * ScaledTail.At(1 / (size + TailOffset));
    }

    /// <summary>The positive score beyond which lies a probability of at most a half.</summary>
    [MethodImpl(Inline)]
    public static Floats ScoreOfTail(Floats tail) => ScoreOfDepth(-Log(tail + tail));

    /// <summary>The depth of a score z is −ln 2Φ(−z).</summary>
    [MethodImpl(Inline)]
    private static Floats ScoreOfDepth(Floats depth)
    {
        depth = Clamp(depth, 0, MaxDepth);
        return depth * ScorePerDepth.At(1 / Vector.SquareRoot(depth + DepthOffset));
    }

    private static double ScaledTailAt(double s)
    {
        var z = 1 / s - TailOffset;
        return Normal.Cdf(-z) * Math.Exp(0.5 * z * z);
    }

    private static double ScorePerDepthAt(double s)
    {
        var depth = 1 / (s * s) - DepthOffset;
        return -Normal.Quantile(0.5 * Math.Exp(-depth)) / depth;
    }

    private readonly struct CdfMap : ILaneMap
    {
        [MethodImpl(Inline)]
        public Floats Apply(Floats x)
        {
            var tail = Tail(x);
            return Vector.ConditionalSelect(Vector.LessThan(x, Floats.Zero), tail, 1 - tail);
        }
    }

    private readonly struct QuantileMap : ILaneMap
    {
        [MethodImpl(Inline)]
        public Floats Apply(Floats x) => TimesSign(ScoreOfTail(Vector.MaxNative(Vector.MinNative(x, 1 - x), new Floats(1e-30f))), x - 0.5f);
    }

    private readonly struct ToExponentialMap : ILaneMap
    {
        [MethodImpl(Inline)]
        public Floats Apply(Floats x)
        {
            var tail = Tail(x);
            var lower = Vector.LessThan(x, Floats.Zero);
            var u = Vector.ConditionalSelect(lower, tail, 1 - tail);
            var lostInRounding = Vector.ConditionalSelect(lower, Floats.Zero, tail - (1 - u));
            return lostInRounding - Log(u);
        }
    }

    private readonly struct FromExponentialMap : ILaneMap
    {
        [MethodImpl(Inline)]
        public Floats Apply(Floats x)
        {
            var upperDepth = -Log(Vector.Abs(ExpM1(-x)) * 2);
            return TimesSign(ScoreOfDepth(Vector.MaxNative(x - Ln2, upperDepth)), Ln2 - x);
        }
    }
}
