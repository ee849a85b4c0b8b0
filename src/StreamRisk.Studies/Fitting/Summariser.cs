using MathNet.Numerics.LinearRegression;
using MathNet.Numerics.Statistics;
using StreamRisk.Inference.Diagnostics;
using StreamRisk.Inference.Gibbs;
using StreamRisk.Inference.Hamiltonian;
using StreamRisk.Models.Series;
using StreamRisk.Models.Specification;

namespace StreamRisk.Studies.Fitting;

/// <summary>Reduces an analysis to the figures of <see cref="FitSummary"/>.</summary>
internal static class Summariser
{
    private const int Lags = 10;

    // The 97.5% point of the standard normal.
    private const double WaldWidth = 1.959964;

    public static FitSummary Summarise(FitAnalysis analysis, PriorOverrides priors)
    {
        var (input, run, units) = (analysis.Input, analysis.Run, analysis.Input.Series.Units);
        var parameters = analysis.Parameters.ToDictionary(quantity => quantity.Name, quantity => Of(quantity, run.Chains));
        var isMle = run.Options.Method == FitMethod.Mle;
        string[] problems = [.. Findings.Problems(run, analysis.Parameters)];
        return new(
            analysis.Model.Name, Findings.Verdict(problems), problems, [.. Findings.Warnings(analysis)],
            input.Symbol, input.Returns.Length, input.Missing, units.Mean, units.Sd, Names.Of(run.Options.Method), run.CpuSeconds,
            isMle ? Finite(LogLikelihood(run.Fit, input.Series)) : null,
            isMle ? null : SamplerOf(run),
            isMle ? null : priors.Describe(analysis.Model, units),
            parameters.Where(entry => entry.Value is not null).ToDictionary(entry => entry.Key, entry => entry.Value!),
            Of(analysis.NextVolatility, run.Chains),
            Array.ConvertAll(analysis.Risk, RiskOf),
            Array.ConvertAll(analysis.Checks, check => new CheckSummary(check.Statistic, Finite(check.Observed), IntervalOf(check.Replicated), check.PValue)));
    }

    public static double? Finite(double value) => double.IsFinite(value) ? value : null;

    /// <summary>Null unless the quantity exists in every draw.</summary>
    private static QuantitySummary? Of(Quantity quantity, int chains)
    {
        var (draws, brief) = (quantity.Draws, Brief(quantity));
        if (draws.Length == 1 || !draws.All(double.IsFinite))
        {
            return draws.Length == 1 ? brief : null;
        }

        var (convergence, moments) = (Convergence.Of(draws, chains), new Chains(draws, chains));
        return brief! with
        {
            Median = new Ranked(draws).Median,
            Rhat = convergence.Rhat,
            EssBulk = convergence.EssBulk,
            EssTail = convergence.EssTail,
            Mcse = Finite(Convergence.Mcse(draws, chains)),
            Geweke = [.. draws.Chunk(draws.Length / chains).Select(chain => Finite(Convergence.Geweke(chain)))],
            Autocorrelation = [.. Enumerable.Range(1, Lags).Select(lag => Finite(moments.Autocorrelation(lag)))],
        };
    }

    /// <summary>Over the draws in which the quantity exists.</summary>
    private static QuantitySummary? Brief(Quantity quantity) => Array.FindAll(quantity.Draws, double.IsFinite) switch
    {
        [] => null,
        [var estimate] => Finite(quantity.StandardError) is { } error
            ? new(estimate, error, [estimate - WaldWidth * error, estimate + WaldWidth * error])
            : new(estimate, null, null),
        var draws => new(Moments.Mean(draws), Finite(Moments.Sd(draws)), IntervalOf(draws)),
    };

    private static double[]? IntervalOf(double[] values) =>
        new Ranked(Array.FindAll(values, double.IsFinite)).Interval is var (low, high) && double.IsFinite(low + high) ? [low, high] : null;

    private static RiskSummary RiskOf(RiskQuantities risk)
    {
        var (var, es) = (Brief(risk.Var), Brief(risk.Es));
        (double Var, double Es)[] pairs = [.. risk.Var.Draws.Zip(risk.Es.Draws).Where(pair => double.IsFinite(pair.First + pair.Second))];
        return new(
            risk.Confidence.Level, Finite(risk.Predictive.Var), Finite(risk.Predictive.Es), var?.Interval, es?.Interval, var?.Mean, es?.Mean, var?.Sd, es?.Sd,
            Finite(risk.Simulated.Var), Finite(risk.Simulated.Es), Finite(risk.Predictive.Upside), Brief(risk.Upside)?.Interval,
            1 - (double)pairs.Length / risk.Es.Draws.Length, pairs.Length > 2 ? Regress(pairs) : null);
    }

    private static Regression? Regress((double Var, double Es)[] pairs)
    {
        var (intercept, slope) = SimpleRegression.Fit(pairs);
        var correlation = Correlation.Pearson(pairs.Select(pair => pair.Var), pairs.Select(pair => pair.Es));
        return double.IsFinite(intercept + slope + correlation) ? new(intercept, slope, correlation * correlation) : null;
    }

    private static SamplerSummary SamplerOf(FitRun run)
    {
        var chains = run.Options.Chains;
        if (run.Fit.Stages[0] is GibbsEstimate gibbs)
        {
            var rates = gibbs.AcceptanceRates.Count > 0 ? gibbs.AcceptanceRates : null;
            return new(chains.Seed, chains.Chains, chains.Draws, gibbs.BurnIn, gibbs.Thin, null, null, null, null, rates);
        }

        NutsEstimate[] stages = [.. run.Fit.Stages.Cast<NutsEstimate>()];
        return new(
            chains.Seed, chains.Chains, chains.Draws, stages[0].WarmUp, chains.Thin ?? 1, run.Fit.Divergences,
            stages.Sum(stage => stage.DepthLimitHits), chains.TargetAcceptance, stages.Sum(stage => stage.MeanSteps), null);
    }

    private static double LogLikelihood(SeriesFit fit, ReturnSeries series)
    {
        var process = fit.Model.At(fit.Point(0));
        return series.Values.Zip(process.Variances(series.Values), process.LogPdf).Sum() - series.Values.Length * Math.Log(series.Units.Sd);
    }
}
