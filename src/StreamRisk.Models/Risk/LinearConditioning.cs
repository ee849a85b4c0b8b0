using System.Numerics.Tensors;

namespace StreamRisk.Models.Risk;

internal static class LinearConditioning
{
    // A symbol that those before it have all but fixed, to this share of its variance, says nothing more about the rest.
    private const double LeastOwnShare = 1e-4;

    /// <summary>
    /// A copy of the scenarios in which some symbols have the given moves, and each other one has moved by its
    /// regression on them. For Gaussian scenarios this is the exact conditional distribution.
    /// </summary>
    public static ScenarioMatrix Given(ScenarioMatrix source, IReadOnlyDictionary<int, double> moves)
    {
        var result = new ScenarioMatrix(source.Symbols, source.Count);
        for (var symbol = 0; symbol < source.Symbols; symbol++)
        {
            source.Row(symbol).CopyTo(result.Rows[symbol]);
            if (source.Covers(symbol) || moves.ContainsKey(symbol))
            {
                result.Cover(symbol);
            }
        }

        float[] centred = new float[source.Count], shortfall = new float[source.Count];
        foreach (var (given, value) in moves.OrderBy(pair => pair.Key))
        {
            TensorPrimitives.Subtract(result.Row(given), TensorPrimitives.Average(result.Row(given)), centred);
            TensorPrimitives.Subtract((float)value, result.Row(given), shortfall);
            var spread = TensorPrimitives.SumOfSquares<float>(centred);
            if (spread > LeastOwnShare * TensorPrimitives.SumOfSquares(source.Row(given)))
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

    /// <summary>By given symbol, and then by symbol, the coefficients of each symbol's regression on all the given ones.</summary>
    public static Dictionary<int, double[]> Betas(ScenarioMatrix source, int[] given)
    {
        // Gauss-Jordan elimination turns the given symbols' covariances with all symbols into those coefficients.
        var rows = given.ToDictionary(symbol => symbol, symbol => Covariances(source, symbol));
        foreach (var pivot in given)
        {
            var row = rows[pivot];
            if (row[pivot] <= LeastOwnShare * TensorPrimitives.SumOfSquares(source.Row(pivot)))
            {
                Array.Clear(row);
                continue;
            }

            TensorPrimitives.Divide(row, row[pivot], row);
            foreach (var other in given.Where(other => other != pivot))
            {
                TensorPrimitives.MultiplyAdd(row, -rows[other][pivot], rows[other], rows[other]);
            }
        }

        return rows;
    }

    // Summed over the scenarios, not averaged.
    private static double[] Covariances(ScenarioMatrix source, int symbol)
    {
        var centred = new float[source.Count];
        TensorPrimitives.Subtract(source.Row(symbol), TensorPrimitives.Average(source.Row(symbol)), centred);
        return Array.ConvertAll(source.Rows, row => (double)TensorPrimitives.Dot<float>(row, centred));
    }
}
