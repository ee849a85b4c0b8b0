using System.Numerics.Tensors;
using StreamRisk.Inference.Diagnostics;

namespace StreamRisk.Inference.Comparison;

/// <summary>The log density of each observation under a posterior that has not seen it, and the Pareto k behind each.</summary>
internal sealed record PredictiveScore(double[] Pointwise, double[] ParetoK)
{
    /// <summary>The expected log predictive density.</summary>
    public double Elpd => Pointwise.Sum();

    public double StandardError => ErrorOfSum(Pointwise);

    public (double Elpd, double StandardError) Minus(PredictiveScore other)
    {
        var differences = new double[Pointwise.Length];
        TensorPrimitives.Subtract(Pointwise, other.Pointwise, differences);
        return (differences.Sum(), ErrorOfSum(differences));
    }

    /// <summary>PSIS-LOO (Vehtari, Gelman and Gabry, 2017), with the effective number of parameters.</summary>
    /// <param name="logLikelihoods">For each observation in turn, its log likelihood at each draw.</param>
    public static (PredictiveScore Score, double EffectiveParameters) LeaveOneOut(IEnumerable<double[]> logLikelihoods, int chains)
    {
        var (pointwise, ks, fitted) = (new List<double>(), new List<double>(), 0.0);
        foreach (var logs in logLikelihoods)
        {
            var scratch = new double[logs.Length];
            TensorPrimitives.Subtract(logs, TensorPrimitives.Max<double>(logs), scratch);
            TensorPrimitives.Exp<double>(scratch, scratch);
            var efficiency = new Chains(scratch, chains).Ess() / logs.Length;
            TensorPrimitives.Negate<double>(logs, scratch);
            var weights = Psis.Smooth(scratch, efficiency);
            pointwise.Add(weights.LogMean(logs));
            ks.Add(weights.ParetoK);
            fitted += Psis.LogSumExp(logs) - Math.Log(logs.Length);
        }

        return (new([.. pointwise], [.. ks]), fitted - pointwise.Sum());
    }

    /// <summary>
    /// Leave-future-out (Bürkner, Gabry and Vehtari, 2020): each observation from <paramref name="first"/> on is scored by the posterior of those
    /// before it. Importance weights carry a posterior forward, and it is fitted again when they can no longer be trusted.
    /// </summary>
    /// <param name="fitTo">Fits that many observations, and gives the log likelihood of each later one in turn, at each draw.</param>
    public static (PredictiveScore Score, int Fits) LeaveFutureOut(Func<int, IEnumerable<double[]>> fitTo, int first, int count)
    {
        var (pointwise, ks, fits) = (new List<double>(), new List<double>(), 0);
        for (; first + pointwise.Count < count; fits++)
        {
            double[]? logRatios = null;
            foreach (var logs in fitTo(first + pointwise.Count))
            {
                var weights = Psis.Smooth(logRatios ??= new double[logs.Length]);
                if (weights.ParetoK > Psis.ReliableK)
                {
                    break;
                }

                pointwise.Add(weights.LogMean(logs));
                ks.Add(weights.ParetoK);
                TensorPrimitives.Add(logRatios, logs, logRatios);
            }
        }

        return (new([.. pointwise], [.. ks]), fits);
    }

    private static double ErrorOfSum(double[] terms) => Math.Sqrt(terms.Length * Moments.Variance(terms));
}
