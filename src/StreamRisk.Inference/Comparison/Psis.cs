using System.Numerics.Tensors;

namespace StreamRisk.Inference.Comparison;

/// <summary>Pareto-smoothed importance sampling (Vehtari, Simpson, Gelman, Yao and Gabry, 2024).</summary>
/// <param name="LogWeights">Their exponentials add up to 1.</param>
/// <param name="ParetoK">The shape of the weights' tail. Above <see cref="ReliableK"/> an estimate from them is not to be trusted.</param>
internal sealed record Psis(double[] LogWeights, double ParetoK)
{
    public const double ReliableK = 0.7;

    /// <param name="efficiency">The draws' effective sample size as a share of their number.</param>
    public static Psis Smooth(ReadOnlySpan<double> logRatios, double efficiency = 1)
    {
        var count = logRatios.Length;
        var logWeights = new double[count];
        TensorPrimitives.Subtract(logRatios, TensorPrimitives.Max(logRatios), logWeights);
        var length = (int)Math.Ceiling(Math.Min(0.2 * count, 3 * Math.Sqrt(count / efficiency)));
        var largest = Largest(logWeights, length + 1);
        var cut = Math.Exp(logWeights[largest[0]]);
        var (shape, scale) = FitPareto(Array.ConvertAll(largest[1..], draw => Math.Exp(logWeights[draw]) - cut));

        // A weak prior at 0.5, worth ten observations, steadies the estimate from a short tail.
        var k = (shape * length + 5) / (length + 10);
        for (var rank = 0; rank < length && double.IsFinite(k); rank++)
        {
            var quantile = scale * (Math.Pow(1 - (rank + 0.5) / length, -k) - 1) / k;
            logWeights[largest[rank + 1]] = Math.Min(0, Math.Log(cut + quantile));
        }

        TensorPrimitives.Subtract(logWeights, LogSumExp(logWeights), logWeights);

        // With no fit, the largest ratios are either all equal, which is harmless, or dwarfed by a few, which is not.
        return new(logWeights, double.IsFinite(k) ? k : cut > 0.5 ? 0 : double.PositiveInfinity);
    }

    public static double LogSumExp(ReadOnlySpan<double> logs)
    {
        var (top, shifted) = (TensorPrimitives.Max(logs), new double[logs.Length]);
        TensorPrimitives.Subtract(logs, top, shifted);
        TensorPrimitives.Exp<double>(shifted, shifted);
        return top + Math.Log(TensorPrimitives.Sum<double>(shifted));
    }

    /// <summary>The log of the weighted mean of a likelihood, given its logarithm at each draw.</summary>
    public double LogMean(ReadOnlySpan<double> logLikelihoods)
    {
        var terms = new double[LogWeights.Length];
        TensorPrimitives.Add(LogWeights, logLikelihoods, terms);
        return LogSumExp(terms);
    }

    /// <summary>The places of the largest values, in ascending order of value.</summary>
    private static int[] Largest(double[] values, int count)
    {
        var heap = new PriorityQueue<int, double>(values[..count].Select((value, place) => (place, value)));
        for (var place = count; place < values.Length; place++)
        {
            heap.EnqueueDequeue(place, values[place]);
        }

        return [.. Enumerable.Range(0, count).Select(_ => heap.Dequeue())];
    }

    /// <summary>Zhang and Stephens's (2009) estimate of a generalised Pareto distribution, from ascending excesses.</summary>
    private static (double Shape, double Scale) FitPareto(double[] excesses)
    {
        var (count, points) = (excesses.Length, 30 + (int)Math.Sqrt(excesses.Length));
        var quartile = excesses[(int)(count / 4.0 + 0.5) - 1];
        double[] grid = new double[points], profile = new double[points], scratch = new double[count];
        for (var j = 0; j < points; j++)
        {
            grid[j] = 1 / excesses[^1] + (1 - Math.Sqrt(points / (j + 0.5))) / (3 * quartile);
            var shapeHere = ShapeAt(grid[j]);
            profile[j] = count * (Math.Log(-grid[j] / shapeHere) - shapeHere - 1);
        }

        var total = LogSumExp(profile);
        var theta = grid.Select((point, j) => point * Math.Exp(profile[j] - total)).Sum();
        return (ShapeAt(theta), -ShapeAt(theta) / theta);

        double ShapeAt(double point)
        {
            TensorPrimitives.Multiply(excesses, -point, scratch);
            TensorPrimitives.LogP1<double>(scratch, scratch);
            return TensorPrimitives.Sum<double>(scratch) / count;
        }
    }
}
