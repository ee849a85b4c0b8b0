using System.Runtime.CompilerServices;
using StreamRisk.Numerics.Optimisation;

namespace StreamRisk.Inference.Posteriors;

/// <summary>
/// The log posterior density over free coordinates, in which each parameter's range is the whole real line.
/// Without priors it is the log likelihood alone, with no Jacobian, so that its top is the maximum-likelihood estimate.
/// </summary>
internal sealed class Posterior(Parameter[] parameters, IObjective likelihood, bool withPriors = true) : IObjective
{
    private readonly double[] values = new double[parameters.Length], slopes = new double[parameters.Length], bends = new double[parameters.Length];

    public int Dimension => parameters.Length;

    public double[] Start()
    {
        var start = new double[parameters.Length];
        for (var i = 0; i < start.Length; i++)
        {
            start[i] = parameters[i].Free(parameters[i].Start);
        }

        return start;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        for (var i = 0; i < parameters.Length; i++)
        {
            values[i] = parameters[i].Constrain(point[i], out slopes[i], out bends[i]);
        }

        var (density, jacobian) = (likelihood.Evaluate(values, gradient), 1.0);
        for (var i = 0; i < parameters.Length; i++)
        {
            gradient[i] *= slopes[i];
            if (withPriors)
            {
                density += parameters[i].Prior.LogDensity(values[i], out var priorSlope);
                gradient[i] += priorSlope * slopes[i] + bends[i];
                jacobian *= slopes[i];
            }
        }

        return density + Math.Log(jacobian);
    }
}
