using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Floats = System.Numerics.Vector<float>;

namespace StreamRisk.Numerics.Kernels;

/// <summary>A function of one float, applied to each lane of a vector.</summary>
internal interface ILaneMap
{
    Floats Apply(Floats x);
}

/// <summary>
/// Elementary functions of finite floats, to about two units in the last place. They use only operations that IEEE 754
/// defines exactly, so every vector width and the software fallback give the same bits, which Vector.Exp and Vector.Log do not promise.
/// </summary>
internal static class Lanes
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>For a loop over vectors: unoptimised first-tier code would not inline, and is some fifty times slower.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public const float Ln2 = 0.693147181f;

    /// <summary>The number of floats in the widest vector of any machine.</summary>
    private const int Widest = 16;

    extension(Floats)
    {
        public static Floats operator +(Floats x, float y) => x + new Floats(y);

        public static Floats operator -(Floats x, float y) => x - new Floats(y);

        public static Floats operator -(float x, Floats y) => new Floats(x) - y;

        public static Floats operator /(float x, Floats y) => new Floats(x) / y;
    }

    /// <summary>The least length of whole vectors, on any machine, that holds <paramref name="count"/> floats.</summary>
    public static int Padded(int count) => (count + Widest - 1) / Widest * Widest;

    public static Span<Floats> Vectors(Span<float> values) => MemoryMarshal.Cast<float, Floats>(values);

    public static ReadOnlySpan<Floats> Vectors(ReadOnlySpan<float> values) => MemoryMarshal.Cast<float, Floats>(values);

    /// <summary>Applies a map to a span of any length. <paramref name="into"/> may be <paramref name="values"/> itself.</summary>
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    public static void Map<T>(in T map, ReadOnlySpan<float> values, Span<float> into) where T : struct, ILaneMap
    {
        var source = Vectors(values);
        var target = Vectors(into[..values.Length]);
        var local = map;
        for (var i = 0; i < source.Length; i++)
        {
            target[i] = local.Apply(source[i]);
        }

        var done = source.Length * Floats.Count;
        if (done < values.Length)
        {
            MapRest(map, values[done..], into[done..]);
        }
    }

    /// <summary>In double precision, and in an order that does not depend on the machine.</summary>
    [MethodImpl(Hot)]
    public static double Sum(ReadOnlySpan<float> values)
    {
        double even = 0, odd = values.Length % 2 == 1 ? values[^1] : 0;
        for (var i = 1; i < values.Length; i += 2)
        {
            even += values[i - 1];
            odd += values[i];
        }

        return even + odd;
    }

    [MethodImpl(Inline)]
    public static Floats MultiplyAdd(Floats x, Floats y, float z) => Vector.FusedMultiplyAdd(x, y, new Floats(z));

    [MethodImpl(Inline)]
    public static Floats Clamp(Floats x, float low, float high) => Vector.MinNative(Vector.MaxNative(x, new Floats(low)), new Floats(high));

    /// <summary><paramref name="x"/>, negated in the lanes where <paramref name="sign"/> is negative.</summary>
    [MethodImpl(Inline)]
    public static Floats TimesSign(Floats x, Floats sign) => x ^ (sign & new Floats(-0f));

    /// <summary>Saturates beyond ±80, so that it is never zero, subnormal or infinite.</summary>
    [MethodImpl(Inline)]
    public static Floats Exp(Floats x)
    {
        var rest = ReducedExpM1(x, out var power);
        return Vector.FusedMultiplyAdd(rest, power, power);
    }

    [MethodImpl(Inline)]
    public static Floats ExpM1(Floats x)
    {
        var rest = ReducedExpM1(x, out var power);
        return Vector.FusedMultiplyAdd(rest, power, power - Floats.One);
    }

    /// <summary>For positive numbers. Zero gives about −88.</summary>
    [MethodImpl(Inline)]
    public static Floats Log(Floats x)
    {
        const int RootHalfBits = 0x3F3504F3;
        var exponent = (Vector.AsVectorInt32(x) - new Vector<int>(RootHalfBits)) >> 23;
        var mantissa = Vector.AsVectorSingle(Vector.AsVectorInt32(x) - (exponent << 23));
        var s = (mantissa - Floats.One) / (mantissa + Floats.One);
        var square = s * s;
        var low = MultiplyAdd(square, new Floats(2f / 3), 2);
        var high = MultiplyAdd(square, MultiplyAdd(square, new Floats(2f / 9), 2f / 7), 2f / 5);
        return Vector.FusedMultiplyAdd(s, Vector.FusedMultiplyAdd(square * square, high, low), Vector.ConvertToSingle(exponent) * Ln2);
    }

    [MethodImpl(Inline)]
    public static Floats Log1P(Floats x)
    {
        var sum = x + Floats.One;
        return Log(sum) + (x - (sum - Floats.One)) / sum;
    }

    /// <summary>ln(1 + eˣ), without overflow.</summary>
    [MethodImpl(Inline)]
    public static Floats Log1PExp(Floats x) => Vector.MaxNative(x, Floats.Zero) + Log1P(Exp(-Vector.Abs(x)));

    /// <summary>ln(eˣ − 1) for positive x, without overflow.</summary>
    [MethodImpl(Inline)]
    public static Floats LogExpM1(Floats x) => x + Log(Vector.Abs(ExpM1(-x)));

    /// <summary>Splits eˣ into a power of two and 1 + the result.</summary>
    [MethodImpl(Inline)]
    private static Floats ReducedExpM1(Floats x, out Floats power)
    {
        // Adding 1.5 × 2²³ rounds to a whole number and leaves it in the low bits, here with the exponent's bias.
        const float Rounder = 12_582_912 + 127;
        const float Ln2High = 355f / 512;
        x = Clamp(x, -80, 80);
        var shifted = MultiplyAdd(x, new Floats(1 / Ln2), Rounder);
        var n = shifted - new Floats(Rounder);
        power = Vector.AsVectorSingle(Vector.AsVectorInt32(shifted) << 23);
        var r = Vector.FusedMultiplyAdd(n, new Floats((float)(Ln2High - 0.6931471805599453)), Vector.FusedMultiplyAdd(n, new Floats(-Ln2High), x));
        var square = r * r;
        var high = Vector.FusedMultiplyAdd(square, MultiplyAdd(r, new Floats(1f / 5040), 1f / 720), MultiplyAdd(r, new Floats(1f / 120), 1f / 24));
        return Vector.FusedMultiplyAdd(square, Vector.FusedMultiplyAdd(square, high, MultiplyAdd(r, new Floats(1f / 6), 0.5f)), r);
    }

    private static void MapRest<T>(in T map, ReadOnlySpan<float> values, Span<float> into) where T : struct, ILaneMap
    {
        Span<float> whole = stackalloc float[Floats.Count];
        whole.Fill(values[0]);
        values.CopyTo(whole);
        Map(map, whole, whole);
        whole[..values.Length].CopyTo(into);
    }
}
