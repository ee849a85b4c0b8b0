using StreamRisk.Inference.Comparison;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Series;

/// <summary>How well a model predicts returns that it has not seen. Densities are those of the standardised returns.</summary>
internal static class SeriesScores
{
    /// <summary>For independent returns only: a later return of a GARCH model has seen the one that is left out.</summary>
    public static (PredictiveScore Score, double EffectiveParameters) LeaveOneOut(SeriesFit fit, double[] values, int chains) =>
        PredictiveScore.LeaveOneOut(LogLikelihoods(fit, values, first: 0, logJacobian: 0), chains);

    /// <summary>Scores each value from <paramref name="first"/> on by the values before it alone, which also set its mean and scale.</summary>
    /// <param name="fitted">Sees each fit.</param>
    public static (PredictiveScore Score, int Fits) LeaveFutureOut(
        SeriesModel model, double[] values, int first, FitOptions options, Action<SeriesFit> fitted) =>
        PredictiveScore.LeaveFutureOut(
            count =>
            {
                var units = Standardiser.Of(values.AsSpan(0, count));
                double[] rescaled = [.. values.Select((value, t) => units.Apply(value, t))];
                var fit = model.Fit(rescaled[..count], options with { Chains = options.Chains with { Seed = Rng.Derive(options.Chains.Seed, count) } });
                fitted(fit);
                return LogLikelihoods(fit, rescaled, count, -Math.Log(units.Sd));
            },
            first,
            values.Length);

    private static IEnumerable<double[]> LogLikelihoods(SeriesFit fit, double[] values, int first, double logJacobian)
    {
        Process[] processes = [.. Enumerable.Range(0, fit.Draws).Select(draw => fit.Model.At(fit.Point(draw)))];
        var variances = Array.ConvertAll(processes, process => process.NextVariance(values.AsSpan(0, first)));
        foreach (var value in values[first..])
        {
            var logs = new double[processes.Length];
            for (var draw = 0; draw < logs.Length; draw++)
            {
                logs[draw] = processes[draw].LogPdf(value, variances[draw]) + logJacobian;
                variances[draw] = processes[draw].Gjr.NextVariance(variances[draw], value - processes[draw].Mean);
            }

            yield return logs;
        }
    }
}
