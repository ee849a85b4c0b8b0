using System.Numerics.Tensors;
using StreamRisk.Models.Risk;
using StreamRisk.Numerics.Kernels;

namespace StreamRisk.Models.Backtests;

/// <summary>Can a constant, the last four hits or the VaR itself predict a breach? (Engle and Manganelli, 2004)</summary>
internal static class DynamicQuantile
{
    private const int Lags = 4;

    /// <summary>
    /// Null with no more rows than regressors. A regressor that repeats the others, as the lags do when nothing
    /// breached, is dropped along with its degree of freedom.
    /// </summary>
    public static TestStatistic? Test(ReadOnlySpan<Outcome> outcomes, Confidence confidence)
    {
        var rows = outcomes.Length - Lags;
        if (rows <= Lags + 2)
        {
            return null;
        }

        double[] hits = new double[outcomes.Length], vars = new double[outcomes.Length];
        for (var t = 0; t < outcomes.Length; t++)
        {
            (hits[t], vars[t]) = ((outcomes[t].Breached ? 1 : 0) - confidence.Tail, outcomes[t].Var);
        }

        double[][] regressors = [[.. Enumerable.Repeat(1.0, rows)], vars[Lags..], .. Enumerable.Range(1, Lags).Select(lag => hits[(Lags - lag)..^lag])];
        var basis = Orthonormalise(regressors);
        var explained = basis.Sum(direction => Math.Pow(TensorPrimitives.Dot<double>(direction, hits.AsSpan(Lags)), 2));
        return TestStatistic.ChiSquared(explained / (confidence.Tail * confidence.Level), basis.Count);
    }

    private static List<double[]> Orthonormalise(double[][] columns) => GramSchmidt.Basis(columns, tolerance: 1e-8);
}
