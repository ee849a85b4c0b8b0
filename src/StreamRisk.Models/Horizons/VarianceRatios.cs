using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace StreamRisk.Models.Horizons;

/// <summary>A portfolio of standardised returns that has unit variance over one bar, and is uncorrelated with its fellows over one bar and many.</summary>
/// <param name="Weights">By symbol.</param>
/// <param name="Loadings">By symbol, its regression coefficient on the portfolio.</param>
/// <param name="Ratio">Its variance over the horizon, as a multiple of what independent bars would give.</param>
internal sealed record RatioPortfolio(double[] Weights, double[] Loadings, double Ratio);

/// <summary>How the risk of the portfolios that lead or follow grows with the horizon, from overlapping sums of the window's returns.</summary>
internal sealed class VarianceRatios
{
    // Longer sums would be too few. A lead of one bar tells how to go on from here.
    private const int LongestSum = 10;

    private const int Sweeps = 3;

    // A portfolio with less variance, such as a triangle of currencies, is left alone.
    private const double LeastVariance = 0.005;

    private readonly float[][] series;
    private readonly IReadOnlyList<bool> holesAreMissed;
    private readonly double[][] oneBar, uncorrelated;

    /// <param name="series">By symbol and bar, with NaN where there is no return.</param>
    /// <param name="portfolios">Orthonormal weights by symbol.</param>
    public VarianceRatios(float[][] series, IReadOnlyList<bool> holesAreMissed, double[][] portfolios)
    {
        this.series = series;
        this.holesAreMissed = holesAreMissed;
        var held = Held(portfolios);
        oneBar = Correlations(Array.ConvertAll(series, returns => new GappedSeries(returns)), held, Enumerable.Range(0, series.Length), (_, _) => 0);
        uncorrelated =
        [
            .. from axis in Axes(portfolios, oneBar)
               where axis.Variance > LeastVariance
               select Array.ConvertAll(axis.Weights, weight => weight / Math.Sqrt(axis.Variance)),
        ];
    }

    public RatioPortfolio[] Over(int horizon)
    {
        var bars = Math.Min(horizon, LongestSum);
        var held = Held(uncorrelated);
        GappedSeries[] sums = [.. series.Select((returns, symbol) => GappedSeries.OfSums(returns, bars, holesAreMissed[symbol]))];
        var overSums = Correlations(sums, held, held, (a, b) => oneBar[a][b]);
        ToCovariances(overSums, Array.ConvertAll(sums, sum => Math.Sqrt(sum.MeanSquare)));
        FitUnitVariances(overSums, held);

        // With a lead of one bar, the ratio over h bars is 1 + 2 ρ (1 − 1/h), where the autocorrelation ρ lies within ±1/2.
        double Extended(double ratio) => 1 + Math.Clamp((ratio - 1) / (1 - 1.0 / bars), -1, 1) * (1 - 1.0 / horizon);

        return [.. Axes(uncorrelated, overSums).Select(axis => new RatioPortfolio(axis.Weights, Times(oneBar, axis.Weights), Extended(axis.Variance)))];
    }

    private static int[] Held(double[][] portfolios) =>
        [.. portfolios.SelectMany(weights => Enumerable.Range(0, weights.Length).Where(symbol => weights[symbol] != 0)).Distinct().Order()];

    // Only the entries of these rows and columns are filled. A pair that shares too few bars takes the fallback.
    private static double[][] Correlations(GappedSeries[] series, int[] columns, IEnumerable<int> rows, Func<int, int, double> fallback)
    {
        var matrix = Array.ConvertAll(series, _ => new double[series.Length]);
        foreach (var row in rows)
        {
            foreach (var column in columns)
            {
                var mirrored = matrix[column][row];
                matrix[row][column] = mirrored != 0 ? mirrored : series[row].Correlation(series[column]) ?? fallback(row, column);
            }
        }

        return matrix;
    }

    private static void ToCovariances(double[][] correlations, double[] volatilities)
    {
        foreach (var (row, volatility) in correlations.Zip(volatilities))
        {
            TensorPrimitives.Multiply<double>(row, volatilities, row);
            TensorPrimitives.Multiply<double>(row, volatility, row);
        }
    }

    // Each symbol is to keep its own variance. Dividing by the measured one would pass its noise on to every hedge, whose own risk
    // is measured far better. So each variance is set in turn, with the others' distribution given that symbol unchanged.
    private static void FitUnitVariances(double[][] covariance, int[] symbols)
    {
        foreach (var symbol in Enumerable.Repeat(symbols, Sweeps).SelectMany(sweep => sweep))
        {
            double[] own = [.. covariance[symbol]];
            var step = own[symbol] > LeastVariance ? (1 - own[symbol]) / (own[symbol] * own[symbol]) : 0;
            foreach (var other in symbols)
            {
                TensorPrimitives.MultiplyAdd<double>(own, step * own[other], covariance[other], covariance[other]);
            }
        }
    }

    // The rotation of the portfolios that makes them uncorrelated under this covariance.
    private static IEnumerable<(double[] Weights, double Variance)> Axes(double[][] portfolios, double[][] covariance)
    {
        if (portfolios.Length == 0)
        {
            yield break;
        }

        var products = Array.ConvertAll(portfolios, weights => Times(covariance, weights));
        var eigen = Matrix<double>.Build
            .Dense(portfolios.Length, portfolios.Length, (a, b) => TensorPrimitives.Dot<double>(portfolios[Math.Min(a, b)], products[Math.Max(a, b)]))
            .Evd(Symmetricity.Symmetric);
        for (var axis = 0; axis < portfolios.Length; axis++)
        {
            var weights = new double[covariance.Length];
            foreach (var (part, portfolio) in portfolios.Index())
            {
                TensorPrimitives.MultiplyAdd<double>(portfolio, eigen.EigenVectors[part, axis], weights, weights);
            }

            yield return (weights, eigen.EigenValues[axis].Real);
        }
    }

    private static double[] Times(double[][] matrix, double[] vector) => Array.ConvertAll(matrix, row => TensorPrimitives.Dot<double>(row, vector));
}
