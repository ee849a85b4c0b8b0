using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace StreamRisk.Models.Vines;

/// <summary>
/// Quadratic-inverse shrinkage (Ledoit and Wolf, 2022). Sampling spreads a matrix's eigenvalues, and an optimiser finds the ones that
/// are too small. This keeps the eigenvectors, and moves each one's variance toward what it can be expected to be out of sample.
/// </summary>
internal static class EigenvalueShrinkage
{
    private const double LeastEigenvalue = 1e-8;

    /// <summary>A correlation matrix, from the sample's.</summary>
    public static Matrix<double> Of(Matrix<double> correlations, int bars)
    {
        var decomposition = correlations.Evd(Symmetricity.Symmetric);
        double[] ascending = [.. decomposition.EigenValues.Select(value => Math.Max(value.Real, LeastEigenvalue))];
        var deviations = Array.ConvertAll(WithinNoise(ascending, freedom: bars - 1), Math.Sqrt);
        var loadings = decomposition.EigenVectors.ToRowArrays();
        foreach (var row in loadings)
        {
            TensorPrimitives.Multiply<double>(row, deviations, row);
            TensorPrimitives.Divide(row, TensorPrimitives.Norm<double>(row), row);
        }

        return Matrix<double>.Build.Dense(loadings.Length, loadings.Length, (i, j) => TensorPrimitives.Dot<double>(loadings[i], loadings[j]));
    }

    // A factor that stands out of the noise (Marchenko and Pastur, 1967) keeps its eigenvalue, or a bet on one sector would look too safe.
    // A small eigenvalue is raised twice as far as its own error asks: an optimiser also finds the errors of the loadings and volatilities.
    private static double[] WithinNoise(double[] ascending, int freedom)
    {
        var edge = Math.Pow(1 + Math.Sqrt((double)ascending.Length / freedom), 2);
        var noisy = ascending.Count(value => value < edge);
        double[] shrunk = [.. Shrunk(ascending, freedom).Zip(ascending[..noisy], (expected, seen) => expected + Math.Max(expected - seen, 0))];
        TensorPrimitives.Multiply(shrunk, ascending[..noisy].Sum() / shrunk.Sum(), shrunk);
        return [.. shrunk, .. ascending[noisy..]];
    }

    private static double[] Shrunk(double[] ascending, int freedom)
    {
        var ratio = (double)ascending.Length / freedom;
        var bandwidth = Math.Pow(Math.Pow(Math.Min(ratio, 1 / ratio), 2) / ascending.Length, 0.35);

        // With more variables than bars, the first eigenvalues are zero. They share one value.
        var nulls = Math.Max(ascending.Length - freedom, 0);
        var inverses = Array.ConvertAll(ascending[nulls..], value => 1 / value);
        var share = Math.Min(ratio, 1);
        return [.. Enumerable.Repeat(1 / ((ratio - 1) * inverses.Average()), nulls), .. inverses.Select(Shrink)];

        double Shrink(double own)
        {
            double Kernel(double other) => other / (Math.Pow(other - own, 2) + Math.Pow(bandwidth * other, 2));
            var real = inverses.Average(other => (other - own) * Kernel(other));
            var imaginary = inverses.Average(other => bandwidth * other * Kernel(other));
            return 1 / (own * (Math.Pow(1 - share + share * real, 2) + Math.Pow(share * imaginary, 2)));
        }
    }
}
