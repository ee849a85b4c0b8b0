using StreamRisk.Inference.Posteriors;
using StreamRisk.Numerics.Optimisation;

namespace StreamRisk.Inference.Hamiltonian;

/// <summary>Where a posterior lies in free coordinates, and the step that suits it. One run's tuning is a warm start for the next.</summary>
/// <param name="Skewness">Along each axis of the covariance's Cholesky factor.</param>
internal sealed record Tuning(double[] Centre, double[] Covariance, double[] Skewness, double StepSize)
{
    /// <summary>The normal approximation at the mode, which spares most of the usual warm-up.</summary>
    public static Tuning AtMode(Posterior posterior)
    {
        var size = posterior.Dimension;
        var mode = Bfgs.Maximise(posterior, posterior.Start(), tolerance: 1e-2, maxIterations: 200).Point;
        double[] steps = new double[size], fallback = new double[size * size];
        for (var i = 0; i < size; i++)
        {
            (steps[i], fallback[i * size + i]) = (1e-4, 0.01);
        }

        var covariance = Curvature.Invert(Curvature.Information(posterior, mode, steps), size);
        return new(mode, covariance is not null && Curvature.Cholesky(covariance, size) is not null ? covariance : fallback, new double[size], StepSize: 0.6);
    }

    /// <summary>Blends this tuning, counted as <paramref name="weight"/> draws, with the moments of new draws, given by parameter.</summary>
    public Tuning Learn(double[][] draws, double weight)
    {
        var (size, count) = (draws.Length, draws[0].Length);
        if (count == 0)
        {
            return this;
        }

        double[] centre = new double[size], covariance = new double[size * size];
        for (var i = 0; i < size; i++)
        {
            foreach (var draw in draws[i])
            {
                centre[i] += draw / count;
            }

            for (var j = 0; j <= i; j++)
            {
                var sum = weight * Covariance[i * size + j];
                for (var draw = 0; draw < count; draw++)
                {
                    sum += (draws[i][draw] - centre[i]) * (draws[j][draw] - centre[j]);
                }

                covariance[i * size + j] = covariance[j * size + i] = sum / (count + weight);
            }
        }

        return Curvature.Cholesky(covariance, size) is { } lower ? new(centre, covariance, LearnSkewness(draws, centre, lower, weight), StepSize) : this;
    }

    private double[] LearnSkewness(double[][] draws, double[] centre, double[] lower, double weight)
    {
        var (size, count) = (draws.Length, draws[0].Length);
        double[] skewness = new double[size], white = new double[size];
        for (var draw = 0; draw < count; draw++)
        {
            for (var i = 0; i < size; i++)
            {
                white[i] = draws[i][draw] - centre[i];
                for (var j = 0; j < i; j++)
                {
                    white[i] -= lower[i * size + j] * white[j];
                }

                white[i] /= lower[i * size + i];
                skewness[i] += white[i] * white[i] * white[i];
            }
        }

        for (var i = 0; i < size; i++)
        {
            skewness[i] = (skewness[i] + weight * Skewness[i]) / (count + weight);
        }

        return skewness;
    }
}
