using System.Numerics.Tensors;

namespace StreamRisk.Models.Joint;

internal static class PrincipalComponents
{
    private const int PowerSteps = 40;

    /// <summary>
    /// The first component of some bars of standard scores and, up to <paramref name="most"/> in all, the further ones that stand out
    /// of the noise. Each has unit length and a positive sum. NaN counts as the mean, 0, and a column's other scores make up its variance.
    /// </summary>
    public static double[][] Leading(double[][] bars, int most)
    {
        var columns = bars[0].Length;
        double[] scales = [.. Enumerable.Range(0, columns).Select(column => Math.Sqrt((double)bars.Length / bars.Count(bar => !double.IsNaN(bar[column]))))];
        var left = Array.ConvertAll(bars, bar => bar.Select((score, column) => double.IsNaN(score) ? 0 : score * scales[column]).ToArray());

        // The largest variance that independent columns would show (Marchenko and Pastur, 1967).
        var noise = Math.Pow(1 + Math.Sqrt((double)columns / left.Length), 2);
        List<double[]> found = [];
        while (found.Count < Math.Min(most, columns - 1))
        {
            var (weights, variance) = Largest(left);
            if (found.Count > 0 && variance <= noise)
            {
                break;
            }

            found.Add(weights);
            Array.ForEach(left, bar => TensorPrimitives.MultiplyAdd(weights, -TensorPrimitives.Dot<double>(bar, weights), bar, bar));
        }

        return [.. found];
    }

    private static (double[] Weights, double Variance) Largest(double[][] bars)
    {
        // Unequal at the start, since equal weights are themselves the minor component of two opposed columns.
        var weights = bars[0].Select((_, column) => 1.0 + (double)column / bars[0].Length).ToArray();
        double length = 1;
        for (var step = 0; step < PowerSteps && length > 0; step++)
        {
            var next = new double[weights.Length];
            Array.ForEach(bars, bar => TensorPrimitives.MultiplyAdd(bar, TensorPrimitives.Dot<double>(bar, weights), next, next));
            length = TensorPrimitives.Norm<double>(next);
            TensorPrimitives.Divide(next, Math.CopySign(Math.Max(length, double.Epsilon), next.Sum()), weights);
        }

        return (weights, length / bars.Length);
    }
}
