using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StreamRisk.Numerics.Optimisation;

namespace StreamRisk.Inference.Hamiltonian;

/// <summary>
/// A dense metric: the factor L of the posterior's covariance L Lᵀ. Momenta live in the coordinates that L whitens.
/// A point is one SIMD vector, which makes a trajectory a matter of values and limits a model to eight parameters.
/// </summary>
internal sealed class Metric
{
    public const int MaxDimension = 8;
    private readonly Vector512<double>[] columns, rows;

    public Metric(double[] covariance, int size)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(size, MaxDimension);
        var lower = Curvature.Cholesky(covariance, size) ?? throw new ArgumentException("A covariance is positive definite.", nameof(covariance));
        (columns, rows) = (new Vector512<double>[size], new Vector512<double>[size]);
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                Element(ref rows[i], j) = Element(ref columns[j], i) = lower[i * size + j];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double Element(ref Vector512<double> vector, int index) => ref Unsafe.Add(ref Unsafe.As<Vector512<double>, double>(ref vector), index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> Velocity(Vector512<double> momentum) => Combine(columns, momentum);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> Force(Vector512<double> gradient) => Combine(rows, gradient);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static Vector512<double> Combine(Vector512<double>[] vectors, Vector512<double> weights)
    {
        var sum = Vector512<double>.Zero;
        for (var i = 0; i < vectors.Length; i++)
        {
            sum += vectors[i] * Element(ref weights, i);
        }

        return sum;
    }
}
