using MathNet.Numerics.LinearAlgebra;

namespace StreamRisk.Models.Vines;

/// <summary>
/// Takes the sampling noise out of a correlation matrix. <see cref="EigenvalueShrinkage"/> alone would take the small variance of a close
/// pair's spread for noise too. So close pairs are first replaced by their sums and differences, whose variances are kept, and then
/// close pairs of those, as in treelets (Lee, Nadler and Wasserman, 2008).
/// </summary>
internal static class CleanCorrelations
{
    private const int Rounds = 8;

    // A pair is close if its correlation is so many standard errors from zero: 0.28 in 1,000 bars.
    private const double LeastEvidence = 9;

    /// <param name="sample">No two of its variables may be perfectly correlated.</param>
    public static Matrix<double> Of(Matrix<double> sample, int bars)
    {
        var matrix = sample.Clone();
        var undoing = new Stack<(int First, int Second, Matrix<double> Mix)>();
        for (var round = 0; round < Rounds; round++)
        {
            foreach (var (first, second) in ClosePairs(matrix, LeastEvidence / Math.Sqrt(bars)))
            {
                var mix = SumAndDifference(matrix[first, second]);
                Apply(mix, first, second, matrix);
                undoing.Push((first, second, mix.Inverse()));
            }
        }

        var clean = EigenvalueShrinkage.Of(matrix, bars);
        foreach (var (first, second, mix) in undoing)
        {
            Apply(mix, first, second, clean);
        }

        return clean.MapIndexed((i, j, covariance) => covariance / Math.Sqrt(clean[i, i] * clean[j, j]));
    }

    /// <summary>The closest first, and no variable twice.</summary>
    private static List<(int First, int Second)> ClosePairs(Matrix<double> correlations, double least)
    {
        var candidates = from second in Enumerable.Range(0, correlations.RowCount)
                         from first in Enumerable.Range(0, second)
                         where Math.Abs(correlations[first, second]) > least
                         orderby Math.Abs(correlations[first, second]) descending
                         select (first, second);
        var taken = new bool[correlations.RowCount];
        List<(int, int)> pairs = [];
        foreach (var (first, second) in candidates)
        {
            if (!taken[first] && !taken[second])
            {
                taken[first] = true;
                taken[second] = true;
                pairs.Add((first, second));
            }
        }

        return pairs;
    }

    /// <summary>Each has a variance of 1.</summary>
    private static Matrix<double> SumAndDifference(double correlation)
    {
        var sum = 1 / Math.Sqrt(2 + 2 * correlation);
        var difference = 1 / Math.Sqrt(2 - 2 * correlation);
        return Matrix<double>.Build.DenseOfRowArrays([sum, sum], [difference, -difference]);
    }

    /// <summary>Replaces two variables by the two combinations of them that are the rows of <paramref name="mix"/>.</summary>
    private static void Apply(Matrix<double> mix, int first, int second, Matrix<double> covariances)
    {
        (double, double) Mixed(double a, double b) => (mix[0, 0] * a + mix[0, 1] * b, mix[1, 0] * a + mix[1, 1] * b);

        for (var other = 0; other < covariances.RowCount; other++)
        {
            (covariances[first, other], covariances[second, other]) = Mixed(covariances[first, other], covariances[second, other]);
        }

        for (var other = 0; other < covariances.RowCount; other++)
        {
            (covariances[other, first], covariances[other, second]) = Mixed(covariances[other, first], covariances[other, second]);
        }
    }
}
