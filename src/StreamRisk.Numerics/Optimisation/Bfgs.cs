namespace StreamRisk.Numerics.Optimisation;

internal enum OptimiserStatus { Converged, OutOfIterations, NoProgress, UndefinedAtStart }

/// <summary>The best point that a search found, whether or not it converged.</summary>
internal sealed record Optimum(double[] Point, double Value, OptimiserStatus Status, int Iterations);

/// <summary>Quasi-Newton ascent with a backtracking line search. MathNet's throws, and loses its best point, when it does not converge.</summary>
internal static class Bfgs
{
    // Callers work on log and logit scales, where a longer step can land on a plateau with no way back.
    private const double LongestStep = 1.5;

    // A step must gain a share of what its slope promised. Beside a barrier the slope promises the impossible, so a fixed gain will do too.
    private const double SufficientRise = 1e-4, AmpleRise = 1;
    private const int Halvings = 30;

    /// <summary>Converged means that no slope exceeds <paramref name="tolerance"/>.</summary>
    public static Optimum Maximise(IObjective objective, ReadOnlySpan<double> start, double tolerance = 1e-4, int maxIterations = 500)
    {
        var size = start.Length;
        double[] point = start.ToArray(), gradient = new double[size], trial = new double[size], trialGradient = new double[size];
        double[] direction = new double[size], inverse = new double[size * size];
        var value = objective.Evaluate(point, gradient);
        if (!double.IsFinite(value + Largest(gradient)))
        {
            return new(point, value, OptimiserStatus.UndefinedAtStart, 0);
        }

        var fresh = true;
        for (var iteration = 0; ; iteration++)
        {
            if (Largest(gradient) <= tolerance)
            {
                return new(point, value, OptimiserStatus.Converged, iteration);
            }

            if (iteration == maxIterations)
            {
                return new(point, value, OptimiserStatus.OutOfIterations, iteration);
            }

            if (fresh)
            {
                Reset(inverse, size, 1 / Math.Max(Largest(gradient), 1));
            }

            Multiply(inverse, gradient, direction);
            if (Search(objective, point, value, gradient, direction, trial, trialGradient) is not { } better)
            {
                if (fresh)
                {
                    return new(point, value, OptimiserStatus.NoProgress, iteration);
                }

                fresh = true;
                continue;
            }

            Update(inverse, Difference(trial, point), Difference(gradient, trialGradient));
            (point, trial, gradient, trialGradient, value, fresh) = (trial, point, trialGradient, gradient, better, false);
        }
    }

    private static double? Search(
        IObjective objective, double[] point, double value, double[] gradient, double[] direction, double[] trial, double[] trialGradient)
    {
        var slope = Dot(gradient, direction);
        var length = Math.Min(1, LongestStep / Largest(direction));

        // Near the top a true rise is smaller than the rounding of the value, while the gradient still shows the way.
        var rounding = 1e-14 * Math.Abs(value);
        for (var halving = 0; halving < Halvings && slope > 0; halving++, length /= 2)
        {
            for (var i = 0; i < point.Length; i++)
            {
                trial[i] = point[i] + length * direction[i];
            }

            var reached = objective.Evaluate(trial, trialGradient);
            if (double.IsFinite(reached + Largest(trialGradient)) && reached >= value + Math.Min(SufficientRise * length * slope, AmpleRise) - rounding)
            {
                return reached;
            }
        }

        return null;
    }

    private static void Update(double[] inverse, double[] step, double[] change)
    {
        var (size, curvature) = (step.Length, Dot(step, change));
        if (!(curvature > 1e-10 * Math.Sqrt(Dot(step, step) * Dot(change, change))))
        {
            // The function is not concave here, so the step says nothing of the top, except that it was too timid.
            for (var i = 0; i < inverse.Length; i++)
            {
                inverse[i] *= 2;
            }

            return;
        }

        var mapped = new double[size];
        Multiply(inverse, change, mapped);
        var weight = 1 + Dot(change, mapped) / curvature;
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < size; j++)
            {
                inverse[i * size + j] += (weight * step[i] * step[j] - mapped[i] * step[j] - step[i] * mapped[j]) / curvature;
            }
        }
    }

    private static void Reset(double[] matrix, int size, double diagonal)
    {
        for (var i = 0; i < matrix.Length; i++)
        {
            matrix[i] = i % (size + 1) == 0 ? diagonal : 0;
        }
    }

    private static void Multiply(double[] matrix, double[] vector, double[] product)
    {
        for (var i = 0; i < vector.Length; i++)
        {
            product[i] = Dot(vector, matrix, i * vector.Length);
        }
    }

    private static double[] Difference(double[] left, double[] right)
    {
        var difference = new double[left.Length];
        for (var i = 0; i < left.Length; i++)
        {
            difference[i] = left[i] - right[i];
        }

        return difference;
    }

    private static double Dot(double[] left, double[] right, int offset = 0)
    {
        var sum = 0.0;
        for (var i = 0; i < left.Length; i++)
        {
            sum += left[i] * right[offset + i];
        }

        return sum;
    }

    private static double Largest(double[] values)
    {
        var largest = 0.0;
        foreach (var value in values)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        return largest;
    }
}
