using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace StreamRisk.Models.Risk;

/// <summary>Vectorised arithmetic on rows of scenarios.</summary>
internal static class RowKernels
{
    // 8 KB of the sum stay in the first-level cache while the rows stream past.
    private const int Tile = 2048;

    // A gain of e^10, some 22,000-fold. The mean of exp(t) is infinite, and one such scenario must not overflow a float.
    private const float LargestLogReturn = 10;

    /// <summary>sum[s] = Σ weights[i] × rows[i][offset + s].</summary>
    public static void Combine(ReadOnlySpan<float[]> rows, ReadOnlySpan<float> weights, Span<float> sum, int offset = 0)
    {
        sum.Clear();
        for (var start = 0; start < sum.Length; start += Tile)
        {
            AddTo(rows, weights, sum.Slice(start, Math.Min(Tile, sum.Length - start)), offset + start);
        }
    }

    /// <summary>As <see cref="Combine"/>, but on top of what a short <paramref name="sum"/> already holds.</summary>
    public static void AddTo(ReadOnlySpan<float[]> rows, ReadOnlySpan<float> weights, Span<float> sum, int offset = 0)
    {
        for (var first = 0; first < weights.Length; first += 4)
        {
            AddFour(rows[first..], weights[first..], offset, sum);
        }
    }

    /// <summary>Turns log returns into simple ones. Unlike exp(x) − 1 in single precision, it keeps the digits of a one-second return.</summary>
    public static void ExpM1(Span<float> values)
    {
        var vectors = MemoryMarshal.Cast<float, Vector<float>>(values);
        foreach (ref var x in vectors)
        {
            var series = Vector.MultiplyAddEstimate(x, new Vector<float>(1f / 720), new Vector<float>(1f / 120));
            series = Vector.MultiplyAddEstimate(x, series, new Vector<float>(1f / 24));
            series = Vector.MultiplyAddEstimate(x, series, new Vector<float>(1f / 6));
            series = Vector.MultiplyAddEstimate(x, series, new Vector<float>(0.5f));
            series = Vector.MultiplyAddEstimate(x * x, series, x);
            var small = Vector.LessThan(Vector.Abs(x), new Vector<float>(0.25f));
            x = Vector.AllWhereAllBitsSet(small)
                ? series
                : Vector.ConditionalSelect(small, series, Vector.Exp(Vector.Min(x, new Vector<float>(LargestLogReturn))) - Vector<float>.One);
        }

        foreach (ref var x in values[(vectors.Length * Vector<float>.Count)..])
        {
            x = (float)(Math.Exp(Math.Min(x, LargestLogReturn)) - 1);
        }
    }

    private static void AddFour(ReadOnlySpan<float[]> rows, ReadOnlySpan<float> weights, int offset, Span<float> sum)
    {
        var last = weights.Length - 1;
        ReadOnlySpan<float> a = rows[0].AsSpan(offset, sum.Length), b = rows[Math.Min(1, last)].AsSpan(offset, sum.Length);
        ReadOnlySpan<float> c = rows[Math.Min(2, last)].AsSpan(offset, sum.Length), d = rows[Math.Min(3, last)].AsSpan(offset, sum.Length);
        float wa = weights[0], wb = last >= 1 ? weights[1] : 0, wc = last >= 2 ? weights[2] : 0, wd = last >= 3 ? weights[3] : 0;
        Vector<float> va = new(wa), vb = new(wb), vc = new(wc), vd = new(wd);
        ref float pa = ref MemoryMarshal.GetReference(a), pb = ref MemoryMarshal.GetReference(b);
        ref float pc = ref MemoryMarshal.GetReference(c), pd = ref MemoryMarshal.GetReference(d);
        ref var total = ref MemoryMarshal.GetReference(sum);
        var whole = sum.Length - sum.Length % Vector<float>.Count;
        nuint s = 0;
        for (; Vector512.IsHardwareAccelerated && s + 16 <= (nuint)whole; s += 16)
        {
            var value = Vector512.MultiplyAddEstimate(Vector512.LoadUnsafe(ref pa, s), Vector512.Create(wa), Vector512.LoadUnsafe(ref total, s));
            value = Vector512.MultiplyAddEstimate(Vector512.LoadUnsafe(ref pb, s), Vector512.Create(wb), value);
            value = Vector512.MultiplyAddEstimate(Vector512.LoadUnsafe(ref pc, s), Vector512.Create(wc), value);
            Vector512.MultiplyAddEstimate(Vector512.LoadUnsafe(ref pd, s), Vector512.Create(wd), value).StoreUnsafe(ref total, s);
        }

        for (; s < (nuint)whole; s += (nuint)Vector<float>.Count)
        {
            var value = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref pa, s), va, Vector.LoadUnsafe(ref total, s));
            value = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref pb, s), vb, value);
            value = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref pc, s), vc, value);
            Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref pd, s), vd, value).StoreUnsafe(ref total, s);
        }

        for (var i = whole; i < sum.Length; i++)
        {
            sum[i] += wa * a[i] + wb * b[i] + wc * c[i] + wd * d[i];
        }
    }
}
