using System.Numerics.Tensors;

namespace StreamRisk.Numerics.Kernels;

/// <summary>Lower-triangular roots, row i having i + 1 entries. The libraries' versions refuse a singular matrix or start threads.</summary>
internal static class Cholesky
{
    /// <param name="ridge">Added to the diagonal, and the least that a pivot's square can be.</param>
    public static float[][] Root(int size, Func<int, int, double> covariance, double ridge)
    {
        var root = new double[size][];
        for (var i = 0; i < size; i++)
        {
            var row = root[i] = new double[i + 1];
            for (var j = 0; j <= i; j++)
            {
                var left = covariance(i, j) - TensorPrimitives.Dot<double>(row.AsSpan(0, j), root[j].AsSpan(0, j));
                row[j] = j < i ? left / root[j][j] : Math.Sqrt(Math.Max(left + ridge, ridge));
            }
        }

        return [.. root.Select(row => Array.ConvertAll(row, entry => (float)entry))];
    }

    /// <summary>Solves root × x = rows for each column of <paramref name="rows"/>, in place.</summary>
    public static void Whiten(float[][] root, float[][] rows)
    {
        for (var i = 0; i < root.Length; i++)
        {
            for (var j = 0; j < i; j++)
            {
                TensorPrimitives.MultiplyAdd(rows[j], -root[i][j], rows[i], rows[i]);
            }

            TensorPrimitives.Divide(rows[i], root[i][i], rows[i]);
        }
    }
}
