using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace StreamRisk.Models.Innovations;

/// <summary>A sum of the logarithms of positive numbers, kept as their product with its exponent apart: one logarithm in all, and no overflow.</summary>
internal struct LogSum()
{
    private const long Fraction = (1L << 52) - 1, Bias = 1023;
    private Vector512<double> mantissas = Vector512<double>.One;
    private Vector512<long> exponents;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vector512<double> values)
    {
        var bits = (mantissas * values).AsInt64();
        exponents += (bits >>> 52) - Vector512.Create(Bias);
        mantissas = (bits & Vector512.Create(Fraction)).AsDouble() | Vector512<double>.One;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Total()
    {
        var four = mantissas.GetLower() * mantissas.GetUpper();
        var two = four.GetLower() * four.GetUpper();
        return Vector512.Sum(exponents) * 0.6931471805599453 + Math.Log(two[0] * two[1]);
    }
}
