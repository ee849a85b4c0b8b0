namespace StreamRisk.Numerics.Optimisation;

/// <summary>The shape of an objective at its top. Matrices are small, square and stored by row.</summary>
internal static class Curvature
{
    /// <summary>Minus the Hessian, by central differences of the gradient with the given step along each axis.</summary>
    public static double[] Information(IObjective objective, double[] point, double[] steps)
    {
        var size = point.Length;
        double[] information = new double[size * size], moved = (double[])point.Clone(), above = new double[size], below = new double[size];
        for (var i = 0; i < size; i++)
        {
            moved[i] = point[i] + steps[i];
            objective.Evaluate(moved, above);
            moved[i] = point[i] - steps[i];
            objective.Evaluate(moved, below);
            moved[i] = point[i];
            for (var j = 0; j < size; j++)
            {
                var half = (below[j] - above[j]) / (4 * steps[i]);
                information[i * size + j] += half;
                information[j * size + i] += half;
            }
        }

        return information;
    }

    /// <summary>The lower triangular L with L Lᵀ = matrix, or null unless the matrix is positive definite.</summary>
    public static double[]? Cholesky(double[] matrix, int size)
    {
        var lower = new double[size * size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var rest = matrix[i * size + j];
                for (var k = 0; k < j; k++)
                {
                    rest -= lower[i * size + k] * lower[j * size + k];
                }

                if (!double.IsFinite(rest) || (i == j && rest <= 0))
                {
                    return null;
                }

                lower[i * size + j] = i == j ? Math.Sqrt(rest) : rest / lower[j * size + j];
            }
        }

        return lower;
    }

    /// <summary>The inverse, or null unless the matrix is positive definite.</summary>
    public static double[]? Invert(double[] matrix, int size)
    {
        if (Cholesky(matrix, size) is not { } lower)
        {
            return null;
        }

        var inverse = new double[size * size];
        for (var row = 0; row < size * size; row += size)
        {
            inverse[row + row / size] = 1;
            for (var i = 0; i < size; i++)
            {
                for (var k = 0; k < i; k++)
                {
                    inverse[row + i] -= lower[i * size + k] * inverse[row + k];
                }

                inverse[row + i] /= lower[i * size + i];
            }

            for (var i = size - 1; i >= 0; i--)
            {
                for (var k = i + 1; k < size; k++)
                {
                    inverse[row + i] -= lower[k * size + i] * inverse[row + k];
                }

                inverse[row + i] /= lower[i * size + i];
            }
        }

        return inverse;
    }
}
