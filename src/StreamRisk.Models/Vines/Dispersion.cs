using System.Numerics.Tensors;

namespace StreamRisk.Models.Vines;

/// <summary>Many weak dependences add up in a diversified book, and a vine that drops them understates its risk.</summary>
internal static class Dispersion
{
    private const int Scenarios = 8192;

    // Added to both variances for each symbol, so that symbols which cancel each other do not make the ratio 0/0.
    private const double Floor = 0.05;

    /// <summary>The drawn standard deviation of an equal-weight book of normal scores over the observed one. GAS edges stand at their means.</summary>
    public static double Ratio(VineModel model, Sample sample)
    {
        if (model.Edges.Length == 0)
        {
            return 1;
        }

        var drawn = Scores.Rows(model.Symbols, Scenarios);
        Vine.Restore(new VineState(model, Thetas: [])).Draw(new ScenarioPoints(model.Symbols, Scenarios, seed: 0), drawn);
        var held = Enumerable.Range(0, model.Symbols).Where(symbol => sample.Rows[symbol] is not null).ToArray();
        return Math.Sqrt(Variance(symbol => drawn[symbol]) / Variance(symbol => sample.Rows[symbol]!));

        double Variance(Func<int, float[]> row)
        {
            var book = new float[row(held[0]).Length];
            Array.ForEach(held, symbol => TensorPrimitives.Add(book, Scores.Standardised(row(symbol)), book));
            return TensorPrimitives.SumOfSquares<float>(book) / book.Length + Floor * held.Length;
        }
    }
}
