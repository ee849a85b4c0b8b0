using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace StreamRisk.Models.Risk;

internal static class CredibleInterval
{
    private const double Outside = 0.025;

    /// <summary>The central 95% of <paramref name="centre"/> + <paramref name="scale"/> × each shift, by type-7 quantiles. Takes two shifts or more.</summary>
    public static (double Low, double High) Of(double centre, ReadOnlySpan<float> shifts, double scale) =>
        (centre - scale * UpperQuantile(shifts, -1), centre + scale * UpperQuantile(shifts, 1));

    // Only the outermost few values are read, so each is picked in turn: unlike a sort, that has no branches to mispredict.
    private static double UpperQuantile(ReadOnlySpan<float> values, float sign)
    {
        Span<float> left = stackalloc float[(values.Length + 15) / 16 * 16];
        left[values.Length..].Fill(float.NegativeInfinity);
        TensorPrimitives.Multiply(values, sign, left);
        var position = (values.Length - 1) * Outside;
        float outer = 0, inner = 0;
        for (var rank = 0; rank <= (int)position + 1; rank++)
        {
            (outer, inner) = (inner, TakeLargest(left));
        }

        return outer + (position - (int)position) * (inner - outer);
    }

    private static float TakeLargest(Span<float> values)
    {
        Vector256<float> even = Vector256.Create(float.NegativeInfinity), odd = even;
        for (var start = 0; start < values.Length; start += 16)
        {
            even = Vector256.MaxNative(even, Vector256.Create<float>(values[start..]));
            odd = Vector256.MaxNative(odd, Vector256.Create<float>(values[(start + 8)..]));
        }

        var most = Vector256.MaxNative(even, odd);
        var half = Vector128.MaxNative(most.GetLower(), most.GetUpper());
        var largest = float.MaxNative(float.MaxNative(half[0], half[1]), float.MaxNative(half[2], half[3]));
        var index = MemoryMarshal.Cast<float, int>(values).IndexOf(BitConverter.SingleToInt32Bits(largest));
        values[Math.Max(index, 0)] = float.NegativeInfinity;
        return largest;
    }
}
