using System.Numerics.Tensors;
using StreamRisk.Models.Risk;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Vines;

internal static class ComponentWeights
{
    private const int PowerSteps = 30;

    /// <summary>The weights by row of the leading components, by the power method. Each has unit length and a sum that is not negative.</summary>
    public static float[][] Of(float[][] rows, int count)
    {
        var (components, values, rng) = (new List<float[]>(), new float[rows[0].Length], new Rng(0));
        while (components.Count < Math.Min(count, rows.Length))
        {
            var weights = Array.ConvertAll(rows, _ => (float)rng.NextDouble());
            for (var step = 0; step < PowerSteps; step++)
            {
                RowKernels.Combine(rows, weights, values);
                weights = Array.ConvertAll(rows, row => TensorPrimitives.Dot<float>(row, values));
                components.ForEach(earlier => TensorPrimitives.MultiplyAdd(earlier, -TensorPrimitives.Dot<float>(earlier, weights), weights, weights));
                TensorPrimitives.Divide(weights, MathF.CopySign(Math.Max(TensorPrimitives.Norm<float>(weights), 1e-20f), weights.Sum()), weights);
            }

            components.Add(weights);
        }

        return [.. components];
    }
}
