using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Floats = System.Numerics.Vector<float>;

namespace StreamRisk.Models.Risk;

/// <summary>Two weighted sums of the same few short rows, which are then read only once.</summary>
internal static class TwinSums
{
    private const int Unrolled = 4;

    /// <summary>first[i] += Σ firstWeights[k] × rows[k][i], and likewise the second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(float[][] rows, ReadOnlySpan<float> firstWeights, ReadOnlySpan<float> secondWeights, Span<float> first, Span<float> second)
    {
        var ones = MemoryMarshal.Cast<float, Floats>(first);
        var others = MemoryMarshal.Cast<float, Floats>(second);
        var done = 0;
        for (; done + Unrolled <= ones.Length; done += Unrolled)
        {
            var one = ones.Slice(done, Unrolled);
            var other = others.Slice(done, Unrolled);
            Floats a0 = one[0], a1 = one[1], a2 = one[2], a3 = one[3];
            Floats b0 = other[0], b1 = other[1], b2 = other[2], b3 = other[3];
            for (var k = 0; k < rows.Length; k++)
            {
                var row = MemoryMarshal.Cast<float, Floats>(rows[k].AsSpan(done * Floats.Count, Unrolled * Floats.Count));
                ref var start = ref MemoryMarshal.GetReference(row);
                Floats a = new(firstWeights[k]), b = new(secondWeights[k]);
                Step(start, a, b, ref a0, ref b0);
                Step(Unsafe.Add(ref start, 1), a, b, ref a1, ref b1);
                Step(Unsafe.Add(ref start, 2), a, b, ref a2, ref b2);
                Step(Unsafe.Add(ref start, 3), a, b, ref a3, ref b3);
            }

            (one[0], one[1], one[2], one[3]) = (a0, a1, a2, a3);
            (other[0], other[1], other[2], other[3]) = (b0, b1, b2, b3);
        }

        if (done * Floats.Count < first.Length)
        {
            RowKernels.AddTo(rows, firstWeights, first[(done * Floats.Count)..], done * Floats.Count);
            RowKernels.AddTo(rows, secondWeights, second[(done * Floats.Count)..], done * Floats.Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Step(Floats values, Floats firstWeight, Floats secondWeight, ref Floats first, ref Floats second)
    {
        first = Vector.MultiplyAddEstimate(values, firstWeight, first);
        second = Vector.MultiplyAddEstimate(values, secondWeight, second);
    }
}
