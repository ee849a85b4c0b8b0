using System.Runtime.CompilerServices;

namespace StreamRisk.Models.Innovations;

/// <summary><see cref="LogSum"/> without vectors: it takes a logarithm only when the product has grown very large or small.</summary>
internal struct ScalarLogSum()
{
    private double product = 1, sum;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value)
    {
        product *= value;
        if (product is < 1e-50 or > 1e50)
        {
            (sum, product) = (Total(), 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Total() => sum + Math.Log(product);
}
