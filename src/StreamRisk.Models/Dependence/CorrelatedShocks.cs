using System.Numerics.Tensors;
using StreamRisk.Models.Risk;

namespace StreamRisk.Models.Dependence;

/// <summary>Gives fixed, uncorrelated shocks a correlation matrix, which may be singular.</summary>
internal sealed class CorrelatedShocks(float[][] independent)
{
    // So many scenarios of all the rows stay in the second-level cache.
    private const int Tile = 256;

    // A symbol of which less than this share of variance is its own is taken as a blend of those before it.
    private const double LeastPivot = 1e-10;

    private readonly double[] factor = new double[Triangle.Size(independent.Length)];
    private readonly float[] weights = new float[Triangle.Size(independent.Length)];

    public void Draw(Func<int, int, double> correlation, float[][] into)
    {
        Factorise(correlation);
        TensorPrimitives.ConvertTruncating<double, float>(factor, weights);
        var count = independent[0].Length;
        for (var start = 0; start < count; start += Tile)
        {
            for (var i = 0; i < independent.Length; i++)
            {
                RowKernels.Combine(independent, weights.AsSpan(Triangle.Size(i), i + 1), into[i].AsSpan(start, Math.Min(Tile, count - start)), start);
            }
        }
    }

    // Cholesky's method. The libraries' versions refuse a singular matrix, such as that of two identical columns.
    private void Factorise(Func<int, int, double> correlation)
    {
        for (var i = 0; i < independent.Length; i++)
        {
            var row = factor.AsSpan(Triangle.Size(i), i + 1);
            double left = 1;
            for (var j = 0; j < i; j++)
            {
                var earlier = factor.AsSpan(Triangle.Size(j), j + 1);
                var value = earlier[j] > 0 ? (correlation(i, j) - TensorPrimitives.Dot<double>(row[..j], earlier[..j])) / earlier[j] : 0;
                var most = Math.Sqrt(Math.Max(left, 0));
                row[j] = Math.Clamp(value, -most, most);
                left -= row[j] * row[j];
            }

            row[i] = left > LeastPivot ? Math.Sqrt(left) : 0;
        }
    }
}
