using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using StreamRisk.Models.Specification;

namespace StreamRisk.Benchmarks.Accuracy;

/// <summary>The weights with a sum of 1 that had the least variance in the trailing window, found again as often as the model is refitted.</summary>
internal sealed class MinimumVariance(Market market)
{
    // A symbol is held only if it has a return in this share of the window's bars.
    private const double LeastPresence = 0.8;

    private static readonly int Period = new ModelSpec().RefitEvery;

    private readonly Dictionary<int, double[]> byStart = [];

    public double[] WeightsAt(int bar)
    {
        var start = bar - (bar - market.Train) % Period;
        if (!byStart.TryGetValue(start, out var weights))
        {
            weights = Optimise(market.WindowBefore(start));
            byStart[start] = weights;
        }

        return weights;
    }

    private static double[] Optimise(double[][] window)
    {
        int[] held = [.. Enumerable.Range(0, window.Length).Where(symbol => window[symbol].Count(double.IsFinite) >= LeastPresence * window[symbol].Length)];
        var columns = Array.ConvertAll(held, symbol => Array.ConvertAll(window[symbol], value => double.IsNaN(value) ? 0 : value));
        var products = Matrix<double>.Build.Dense(held.Length, held.Length, (i, j) => TensorPrimitives.Dot<double>(columns[i], columns[j]));
        var solution = products.Cholesky().Solve(Vector<double>.Build.Dense(held.Length, 1));
        var weights = new double[window.Length];
        foreach (var (symbol, weight) in held.Zip(solution / solution.Sum()))
        {
            weights[symbol] = weight;
        }

        return weights;
    }
}
