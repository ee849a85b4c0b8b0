using System.Numerics.Tensors;

namespace StreamRisk.Models.Vines;

/// <summary>A window made ready for fitting: complete rows of normal scores of ranks, and which symbols the trees must join.</summary>
/// <param name="Rows">By symbol. Null for one that is constant or has too few observations.</param>
/// <param name="Members">The symbols that have a row and are not twins.</param>
/// <param name="Observed">By symbol and bar, whether the score is of a return, and not filled in.</param>
internal sealed record Sample(float[]?[] Rows, int[] Members, Twin[] Twins, int Bars, bool[][] Observed)
{
    private const int LeastObservations = 20;

    // Above this, what one symbol leaves of the other is mostly the noise of ranking, which would mislead the higher trees.
    private const double TwinCorrelation = 0.999;

    public static Sample Of(double[][] uniformsBySymbol, CancellationToken cancellation)
    {
        if (uniformsBySymbol.Any(row => row.Length != uniformsBySymbol[0].Length))
        {
            throw new ArgumentException("Each symbol needs a value, or NaN, for each bar.", nameof(uniformsBySymbol));
        }

        var usable = Enumerable.Range(0, uniformsBySymbol.Length).Where(symbol => IsUsable(uniformsBySymbol[symbol])).ToArray();
        var bars = Enumerable.Range(0, uniformsBySymbol.FirstOrDefault()?.Length ?? 0)
            .Where(bar => usable.Any(symbol => !double.IsNaN(uniformsBySymbol[symbol][bar]))).ToArray();
        var scores = usable.Select(symbol => Scores.OfRanks(Array.ConvertAll(bars, bar => uniformsBySymbol[symbol][bar]))).ToArray();
        Imputation.Complete(scores, cancellation);

        var rows = new float[]?[uniformsBySymbol.Length];
        var (members, twins) = (new List<int>(), new List<Twin>());
        foreach (var (symbol, row) in usable.Zip(scores))
        {
            rows[symbol] = row;
            var nearest = members.Select(leader => new Twin(symbol, leader, Similarity(row, rows[leader]!))).MaxBy(twin => Math.Abs(twin.Correlation));
            if (nearest is not null && Math.Abs(nearest.Correlation) > TwinCorrelation)
            {
                twins.Add(nearest);
            }
            else
            {
                members.Add(symbol);
            }
        }

        var observed = Array.ConvertAll(uniformsBySymbol, values => Array.ConvertAll(bars, bar => !double.IsNaN(values[bar])));
        return new Sample(rows, [.. members], [.. twins], bars.Length, observed);
    }

    /// <summary>The bars in which both variables were observed. The market factor, which comes after the symbols, always is.</summary>
    public int[] SharedBars(int first, int second)
    {
        bool Has(int variable, int bar) => variable == Observed.Length || Observed[variable][bar];
        return [.. Enumerable.Range(0, Bars).Where(bar => Has(first, bar) && Has(second, bar))];
    }

    private static bool IsUsable(double[] values)
    {
        var observed = Array.FindAll(values, value => !double.IsNaN(value));
        return observed.Length >= LeastObservations && observed.Any(value => value != observed[0]);
    }

    /// <summary>The correlation, found from the distance so that it is exactly ±1 for rows of the same or opposite ranks.</summary>
    private static double Similarity(float[] a, float[] b)
    {
        var rough = TensorPrimitives.CosineSimilarity<float>(a, b);
        var sign = Math.Sign(rough);
        return Math.Abs(rough) < 0.99
            ? rough
            : sign * (1 - a.Zip(b, (x, y) => Math.Pow(x - sign * y, 2)).Sum() / (2 * TensorPrimitives.SumOfSquares<float>(a)));
    }
}
