using System.Numerics.Tensors;
using StreamRisk.Models.Risk;
using StreamRisk.Numerics.Distributions;

namespace StreamRisk.Models.Vines;

/// <summary>The first principal component of the members' normal scores.</summary>
/// <param name="Weights">By symbol, of unit length.</param>
/// <param name="Sorted">Its values in the window, among which a new value is ranked.</param>
internal sealed record MarketFactor(float[] Weights, float[] Sorted)
{
    private const int PowerSteps = 30;

    public static (MarketFactor Factor, float[] Scores) Of(Sample sample)
    {
        var rows = Array.ConvertAll(sample.Members, symbol => sample.Rows[symbol]!);

        // Unequal starting weights, since equal ones are themselves the minor component of two opposed symbols.
        var weights = rows.Select((_, i) => 1 + (float)i / rows.Length).ToArray();
        var values = new float[sample.Bars];
        for (var step = 0; step < PowerSteps; step++)
        {
            RowKernels.Combine(rows, weights, values);
            weights = Array.ConvertAll(rows, row => TensorPrimitives.Dot<float>(row, values));
            TensorPrimitives.Divide(weights, MathF.CopySign(TensorPrimitives.Norm<float>(weights), weights.Sum()), weights);
        }

        RowKernels.Combine(rows, weights, values);
        var bySymbol = new float[sample.Rows.Length];
        foreach (var (symbol, weight) in sample.Members.Zip(weights))
        {
            bySymbol[symbol] = weight;
        }

        return (new MarketFactor(bySymbol, [.. values.Order()]), Scores.OfRanks(values));
    }

    /// <summary>The factor's normal score on a bar, from the symbols that were observed. NaN when they hold less than half of its weight.</summary>
    public float Score(ReadOnlySpan<float> scoresBySymbol)
    {
        double sum = 0, share = 0;
        for (var symbol = 0; symbol < Weights.Length; symbol++)
        {
            if (!float.IsNaN(scoresBySymbol[symbol]))
            {
                sum += Weights[symbol] * scoresBySymbol[symbol];
                share += Weights[symbol] * Weights[symbol];
            }
        }

        var found = Array.BinarySearch(Sorted, (float)(sum / share));
        return share < 0.5 ? float.NaN : (float)Normal.Quantile(((found < 0 ? ~found : found) + 0.5) / (Sorted.Length + 1));
    }
}
