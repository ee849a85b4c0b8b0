using static StreamRisk.Studies.Reports.Numbers;

namespace StreamRisk.Studies.Fitting;

/// <summary>Puts a summary into words and tables.</summary>
internal static class FitTables
{
    public static FitText Of(FitSummary summary)
    {
        var done = summary.Sampler is null ? "The maximum of the likelihood was found" : "The chains converged";
        var headline = summary.Problems.Count > 0 ? "This fit is poor: do not rely on its figures."
            : summary.Warnings.Count > 0 ? $"{done}, but take care."
            : $"{done}.";
        var missing = summary.Missing > 0 ? $" ({Fixed(summary.Missing, 0)} missing left out)" : "";
        TextTable[] tables = summary.Sampler is { } sampler
            ? [Posterior(summary), Diagnostics(summary, sampler), Risk(summary), OtherRisk(summary), Checks(summary)]
            : [Estimates(summary), Risk(summary), Checks(summary)];
        return new($"{summary.Model} on {summary.Series}", $"{Fixed(summary.Observations, 0)} returns{missing}", headline, summary.Problems,
            summary.Warnings, tables);
    }

    private static TextTable Posterior(FitSummary summary) => new(
        "Posterior",
        ["", "mean", "sd", "median", "95% interval"],
        [.. summary.Parameters.Select(entry =>
            Row(entry.Key, [Significant(entry.Value.Mean), Significant(entry.Value.Sd, 3), Significant(entry.Value.Median), Range(entry.Value.Interval)]))],
        $"Priors: {string.Join("; ", summary.Priors!.Select(prior => $"{prior.Key} ~ {prior.Value}"))}.");

    private static TextTable Estimates(FitSummary summary) => new(
        "Maximum likelihood",
        ["", "estimate", "standard error", "95% interval"],
        [.. summary.Parameters.Select(entry => Row(entry.Key, [Significant(entry.Value.Mean), Significant(entry.Value.Sd, 3), Range(entry.Value.Interval)]))],
        $"Log likelihood of the percent returns: {Fixed(summary.LogLikelihood, 3)}. {Significant(summary.SamplingCpuSeconds, 2)} CPU-seconds.");

    private static TextTable Diagnostics(FitSummary summary, SamplerSummary sampler)
    {
        var run = $"{sampler.Chains} chains of {Fixed(sampler.Draws, 0)} draws";
        var thinning = sampler.Thin > 1 ? $", thinned by {sampler.Thin}" : "";
        var rates = sampler.AcceptanceRates is { } known
            ? $" Acceptance rates: {string.Join(", ", known.Select(rate => $"{rate.Key} {Percent(rate.Value, 0)}"))}."
            : "";
        var method = sampler.Divergences is { } divergences
            ? $"NUTS: {run} after {sampler.WarmUp} of warm-up{thinning}; {Fixed(sampler.StepsPerDraw, 1)} steps a draw; {divergences} divergences."
            : $"Gibbs: {run} after a burn-in of {sampler.WarmUp}{thinning}.{rates}";
        return new(
            "Diagnostics",
            ["", "R-hat", "bulk ESS", "tail ESS", "MCSE", "Geweke z", "lag 1"],
            [.. summary.Parameters.Select(entry => Row(entry.Key, Figures(entry.Value)))],
            $"{method} Seed {sampler.Seed}; {Significant(summary.SamplingCpuSeconds, 2)} CPU-seconds. Geweke's z is that of the worst chain; lag 1 is the autocorrelation.");

        static string[] Figures(QuantitySummary of) =>
        [
            Fixed(of.Rhat, 3), Fixed(of.EssBulk, 0), Fixed(of.EssTail, 0), Significant(of.Mcse, 2),
            Fixed(of.Geweke!.MaxBy(z => Math.Abs(z ?? 0)), 2), Fixed(of.Autocorrelation![0], 2),
        ];
    }

    private static TextTable Risk(FitSummary summary) => new(
        "Risk of the next return",
        ["", "VaR", "95% interval", "ES", "95% interval", "upside"],
        [.. summary.Risk.Select(risk =>
            Row(Level(risk), [Significant(risk.Var), Range(risk.VarInterval), Significant(risk.Es), Range(risk.EsInterval), Significant(risk.Upside)]))],
        $"In percent log return, {(summary.Sampler is null ? "at the estimate" : "posterior predictive")}. VaR and ES are losses; the upside is the gain as rare as the VaR. "
        + (summary.NextVolatility is { } next
            ? $"Volatility: {Significant(next.Mean)} ({Range(next.Interval)})."
            : "The volatility does not exist in every draw."));

    private static TextTable OtherRisk(FitSummary summary) => new(
        "Risk by draw and by simulation",
        ["", "mean VaR", "mean ES", "sim. VaR", "sim. ES", "ES on VaR", "R²"],
        [
            .. summary.Risk.Select(risk => Row(Level(risk),
            [
                Significant(risk.VarMean), Significant(risk.EsMean), Significant(risk.VarSimulated), Significant(risk.EsSimulated),
                risk.EsOnVar is { } line
                    ? $"{Significant(line.Intercept, 3)} {(line.Slope < 0 ? '-' : '+')} {Significant(Math.Abs(line.Slope), 3)} VaR"
                    : Fixed(null, 0),
                Fixed(risk.EsOnVar?.RSquared, 2),
            ])),
        ],
        "Means are over each draw's closed form. The simulated figures check the predictive ones. The line is the regression across draws.");

    private static TextTable Checks(FitSummary summary) => new(
        "Predictive checks",
        ["", "observed", "95% of simulated", "p"],
        [.. summary.PredictiveChecks.Select(check => Row(check.Statistic, [Significant(check.Observed, 3), Range(check.Interval, 3), Fixed(check.PValue, 3)]))],
        "Statistics of the standardised returns, and of series simulated from the fit. A p near 0 or 1 marks a feature that the model misses.");

    private static string Level(RiskSummary risk) => Percent(risk.Confidence, 1);

    private static string[] Row(string name, string[] cells) => [name, .. cells];

    private static string Range(double[]? interval, int digits = 4) =>
        interval is [var low, var high] ? $"{Significant(low, digits)} to {Significant(high, digits)}" : Fixed(null, 0);
}
