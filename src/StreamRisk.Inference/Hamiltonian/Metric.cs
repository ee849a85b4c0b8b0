using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StreamRisk.Numerics.Optimisation;

namespace StreamRisk.Inference.Hamiltonian;

/// <summary>
/// A change of coordinates under which a posterior is nearly standard normal: position = centre + L × bend(white).
/// L Lᵀ is the covariance, which makes this a dense metric. The bend is a hyperbola along each axis that takes out the skewness:
/// near a bound a parameter has a long tail on one side, where chains linger, and a wall on the other, where they diverge.
/// A point is one SIMD vector, which makes a trajectory a matter of values and limits a model to eight parameters.
/// </summary>
internal sealed class Metric
{
    private const int MaxDimension = 8;

    // bend(w) = w + k (√(Round + w²) − Level). Level is the mean of the root under a standard normal.
    private const double Round = 4, Level = 2.218, BendPerSkewness = 0.75, SharpestBend = 0.7;
    private readonly Vector512<double>[] columns, rows;
    private readonly Vector512<double> centre, bends;

    public Metric(Tuning tuning)
    {
        var size = tuning.Centre.Length;
        ArgumentOutOfRangeException.ThrowIfGreaterThan(size, MaxDimension);
        var lower = Curvature.Cholesky(tuning.Covariance, size) ?? throw new ArgumentException("A covariance is positive definite.", nameof(tuning));
        (columns, rows) = (new Vector512<double>[size], new Vector512<double>[size]);
        for (var i = 0; i < size; i++)
        {
            Element(ref centre, i) = tuning.Centre[i];
            Element(ref bends, i) = Math.Clamp(BendPerSkewness * tuning.Skewness[i], -SharpestBend, SharpestBend);
            for (var j = 0; j <= i; j++)
            {
                Element(ref rows[i], j) = Element(ref columns[j], i) = lower[i * size + j];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double Element(ref Vector512<double> vector, int index) => ref Unsafe.Add(ref Unsafe.As<Vector512<double>, double>(ref vector), index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> Position(Vector512<double> white) => centre + Combine(columns, white + bends * (Root(white) - Vector512.Create(Level)));

    /// <summary>The gradient in white coordinates, with that of the log Jacobian.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> Force(Vector512<double> white, Vector512<double> gradient, out double logJacobian)
    {
        var inverse = Vector512<double>.One / Root(white);
        var slopes = Vector512<double>.One + bends * white * inverse;
        var four = slopes.GetLower() * slopes.GetUpper();
        logJacobian = Math.Log(four[0] * four[1] * four[2] * four[3]);
        return Combine(rows, gradient) * slopes + bends * Round * inverse * inverse * inverse / slopes;
    }

    /// <summary>The inverse of <see cref="Position"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector512<double> White(Vector512<double> position)
    {
        Vector512<double> rest = position - centre, white = default, bend = bends;
        for (var i = 0; i < columns.Length; i++)
        {
            double bent = Element(ref rest, i) / Element(ref columns[i], i), k = Element(ref bend, i), raised = bent + k * Level;
            Element(ref white, i) = (raised - k * Math.Sqrt(raised * raised + Round * (1 - k * k))) / (1 - k * k);
            rest -= columns[i] * bent;
        }

        return white;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Root(Vector512<double> white) => Vector512.Sqrt(white * white + Vector512.Create(Round));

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
