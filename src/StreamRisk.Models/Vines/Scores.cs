using System.Numerics.Tensors;
using StreamRisk.Numerics.Distributions;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Vines;

/// <summary>Rows of normal scores.</summary>
internal static class Scores
{
    // A larger tie is an atom that no continuous copula has: at its average rank it would pass for strong dependence.
    private const double LargestAveragedTie = 0.05;

    /// <summary>
    /// Φ⁻¹(rank / (n + 1)), with NaN left as it is. Small ties take their average rank. Large ones are broken at random,
    /// seeded by the values themselves, so that identical rows stay identical.
    /// </summary>
    public static float[] OfRanks(IReadOnlyList<double> values)
    {
        var order = Enumerable.Range(0, values.Count).Where(i => !double.IsNaN(values[i])).OrderBy(i => values[i]).ToArray();
        var rng = new Rng(order.Aggregate(0UL, (hash, index) => Rng.Derive(hash, index)));
        var scores = new float[values.Count];
        Array.Fill(scores, float.NaN);
        for (int start = 0, end = 0; start < order.Length; start = end)
        {
            while (end < order.Length && values[order[end]] == values[order[start]])
            {
                end++;
            }

            var isAveraged = end - start <= Math.Max(2, LargestAveragedTie * order.Length);
            for (var i = start; i < end; i++)
            {
                var pick = i + rng.Next(end - i);
                (order[i], order[pick]) = (order[pick], order[i]);
                scores[order[i]] = (float)Normal.Quantile(((isAveraged ? 0.5 * (start + end - 1) : i) + 1) / (order.Length + 1.0));
            }
        }

        return scores;
    }

    public static float[] OfRanks(float[] values) => OfRanks(Array.ConvertAll(values, value => (double)value));

    /// <summary>A copy with mean 0 and variance 1, or zeros for a constant.</summary>
    public static float[] Standardised(float[] values)
    {
        var result = new float[values.Length];
        TensorPrimitives.Subtract(values, values.Average(), result);
        TensorPrimitives.Divide(result, Math.Max(TensorPrimitives.Norm<float>(result) / MathF.Sqrt(values.Length), 1e-20f), result);
        return result;
    }

    /// <summary>The correlation of two standardised rows.</summary>
    public static double Correlation(float[] a, float[] b) => Math.Clamp(TensorPrimitives.Dot<float>(a, b) / (double)a.Length, -1, 1);

    /// <summary>For each of <paramref name="length"/> positions, the sum of the rows' squares.</summary>
    public static float[] SquaredLengths(float[][] rows, int length)
    {
        var sums = new float[length];
        Array.ForEach(rows, row => TensorPrimitives.MultiplyAdd(row, row, sums, sums));
        return sums;
    }

    public static float[][] Rows(int rows, int length) => [.. Enumerable.Range(0, rows).Select(_ => new float[length])];
}
