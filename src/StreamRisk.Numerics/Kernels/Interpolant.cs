using System.Numerics;
using System.Runtime.CompilerServices;
using static StreamRisk.Numerics.Kernels.Lanes;
using Floats = System.Numerics.Vector<float>;

namespace StreamRisk.Numerics.Kernels;

/// <summary>The polynomial of degree 9 through a smooth function at the Chebyshev nodes of an interval.</summary>
internal readonly struct Interpolant
{
    private const int Terms = 10;
    private static readonly double[] Nodes = [.. Enumerable.Range(0, Terms).Select(k => Math.Cos(Math.PI * (k + 0.5) / Terms))];
    private readonly float scale, shift, c0, c1, c2, c3, c4, c5, c6, c7, c8, c9;

    public Interpolant(Func<double, double> function, double low, double high)
    {
        (scale, shift) = ((float)(2 / (high - low)), (float)((low + high) / (low - high)));
        Span<double> c = stackalloc double[Terms];
        for (var k = 0; k < Terms; k++)
        {
            c[k] = function((Nodes[k] - shift) / scale);
        }

        // Newton's divided differences, then their expansion into powers (Björck and Pereyra, 1970).
        for (var order = 1; order < Terms; order++)
        {
            for (var k = Terms - 1; k >= order; k--)
            {
                c[k] = (c[k] - c[k - 1]) / (Nodes[k] - Nodes[k - order]);
            }
        }

        for (var order = Terms - 2; order >= 0; order--)
        {
            for (var k = order; k < Terms - 1; k++)
            {
                c[k] -= Nodes[order] * c[k + 1];
            }
        }

        (c0, c1, c2, c3, c4) = ((float)c[0], (float)c[1], (float)c[2], (float)c[3], (float)c[4]);
        (c5, c6, c7, c8, c9) = ((float)c[5], (float)c[6], (float)c[7], (float)c[8], (float)c[9]);
    }

    /// <summary>By Estrin's scheme, whose chain of dependent steps is half as long as Horner's.</summary>
    [MethodImpl(Inline)]
    public Floats At(Floats point)
    {
        var x = MultiplyAdd(point, new Floats(scale), shift);
        var x2 = x * x;
        var x4 = x2 * x2;
        var low = Vector.FusedMultiplyAdd(x2, MultiplyAdd(x, new Floats(c3), c2), MultiplyAdd(x, new Floats(c1), c0));
        var middle = Vector.FusedMultiplyAdd(x2, MultiplyAdd(x, new Floats(c7), c6), MultiplyAdd(x, new Floats(c5), c4));
        return Vector.FusedMultiplyAdd(x4, Vector.FusedMultiplyAdd(x4, MultiplyAdd(x, new Floats(c9), c8), middle), low);
    }
}
