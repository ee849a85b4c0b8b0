using StreamRisk.Numerics.Optimisation;

namespace StreamRisk.Inference.Posteriors;

/// <param name="Covariance">
/// The inverse of the observed information, by row, or null where the top is flat. A parameter at a bound is taken as known: its row and column are zero.
/// </param>
internal sealed record PointEstimate(Parameter[] Parameters, double[][] Draws, Optimum Optimum, bool[] AtBound, double[]? Covariance)
    : Estimate(Parameters, Draws);

internal static class MaximumLikelihood
{
    /// <summary>The best of the searches from each set of first guesses.</summary>
    public static PointEstimate Estimate(Parameter[] parameters, IObjective likelihood, params ReadOnlySpan<double[]> otherStarts)
    {
        var bounded = Array.ConvertAll(parameters, parameter =>
            parameter with { Lower = Math.Max(parameter.Lower, parameter.Floor), Upper = Math.Min(parameter.Upper, parameter.Ceiling) });
        var (size, objective) = (bounded.Length, new Posterior(bounded, likelihood, withPriors: false));
        var best = Bfgs.Maximise(objective, objective.Start());
        foreach (var other in otherStarts)
        {
            var start = objective.Start();
            for (var i = 0; i < other.Length; i++)
            {
                start[i] = bounded[i].Free(other[i]);
            }

            var found = Bfgs.Maximise(objective, start);
            best = found.Value > best.Value + 1e-6 || best.Status == OptimiserStatus.UndefinedAtStart ? found : best;
        }

        double[] point = new double[size], steps = new double[size], gradient = new double[size];
        var draws = new double[size][];
        for (var i = 0; i < size; i++)
        {
            point[i] = bounded[i].Constrain(best.Point[i], out var slope, out _);
            (steps[i], draws[i]) = (1e-4 * slope, [point[i]]);
        }

        likelihood.Evaluate(point, gradient);
        var information = Curvature.Information(likelihood, point, steps);
        var atBound = new bool[size];
        for (var i = 0; i < size; i++)
        {
            // The bound holds a parameter when a Newton step along its axis would cross it.
            var room = gradient[i] > 0 ? bounded[i].Upper - point[i] : point[i] - bounded[i].Lower;
            atBound[i] = room < 1e-7 || Math.Abs(gradient[i]) > room * Math.Abs(information[i * size + i]);

            // The search only ever comes near a bound. A share is put on it, so that what vanishes with the share is exactly zero.
            if (atBound[i] && parameters[i] is { Lower: 0, Upper: 1 } && room < 1e-3)
            {
                draws[i][0] = gradient[i] > 0 ? 1 : 0;
            }
        }

        return new(bounded, draws, best, atBound, CovarianceOfFree(information, atBound));
    }

    private static double[]? CovarianceOfFree(double[] information, bool[] atBound)
    {
        var size = atBound.Length;
        Pin(information, atBound, 1);
        var covariance = Curvature.Invert(information, size);
        if (covariance is not null)
        {
            Pin(covariance, atBound, 0);
        }

        return covariance;
    }

    private static void Pin(double[] matrix, bool[] pinned, double diagonal)
    {
        for (var cell = 0; cell < matrix.Length; cell++)
        {
            var (row, column) = (cell / pinned.Length, cell % pinned.Length);
            if (pinned[row] || pinned[column])
            {
                matrix[cell] = row == column ? diagonal : 0;
            }
        }
    }
}
