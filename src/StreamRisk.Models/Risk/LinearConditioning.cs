using System.Numerics.Tensors;

namespace StreamRisk.Models.Risk;

internal static class LinearConditioning
{
    /// <summary>
    /// A copy of the scenarios in which some symbols have the given log returns, and each other one has moved by its
    /// regression on them. For Gaussian scenarios this is the exact conditional distribution.
    /// </summary>
    public static ScenarioMatrix Given(ScenarioMatrix source, IReadOnlyDictionary<int, double> logReturns)
    {
        var result = new ScenarioMatrix(source.Symbols, source.Count);
        for (var symbol = 0; symbol < source.Symbols; symbol++)
        {
            source.Row(symbol).CopyTo(result.Rows[symbol]);
            if (source.Covers(symbol) || logReturns.ContainsKey(symbol))
            {
                result.Cover(symbol);
            }
        }

        float[] centred = new float[source.Count], shortfall = new float[source.Count];
        foreach (var (given, value) in logReturns.OrderBy(pair => pair.Key))
        {
            TensorPrimitives.Subtract(result.Row(given), TensorPrimitives.Average(result.Row(given)), centred);
            TensorPrimitives.Subtract((float)value, result.Row(given), shortfall);
            var spread = TensorPrimitives.SumOfSquares<float>(centred);

            // A symbol that those before it have already fixed says nothing more about the rest.
            if (spread > 1e-4 * TensorPrimitives.SumOfSquares(source.Row(given)))
            {
                foreach (var row in result.Rows)
                {
                    TensorPrimitives.MultiplyAdd(shortfall, TensorPrimitives.Dot<float>(row, centred) / spread, row, row);
                }
            }

            Array.Fill(result.Rows[given], (float)value);
        }

        return result;
    }
}
