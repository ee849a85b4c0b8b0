namespace StreamRisk.Studies.Fitting;

/// <summary>What <c>summary.json</c> holds for one model. What is unknown, or does not exist, is null.</summary>
/// <param name="Verdict"><c>good</c>, or <c>poor</c> for the reasons in <paramref name="Problems"/>.</param>
/// <param name="Warnings">What the data say against the model, however well it was fitted.</param>
/// <param name="LogLikelihood">After maximum likelihood, that of the percent returns with every constant.</param>
internal sealed record FitSummary(
    string Model,
    string Verdict,
    IReadOnlyList<string> Problems,
    IReadOnlyList<string> Warnings,
    string Series,
    int Observations,
    int Missing,
    double ReturnMean,
    double ReturnSd,
    string Method,
    double SamplingCpuSeconds,
    double? LogLikelihood,
    SamplerSummary? Sampler,
    IReadOnlyDictionary<string, string>? Priors,
    IReadOnlyDictionary<string, QuantitySummary> Parameters,
    QuantitySummary? NextVolatility,
    IReadOnlyList<RiskSummary> Risk,
    IReadOnlyList<CheckSummary> PredictiveChecks);

/// <param name="WarmUp">For Gibbs, the burn-in.</param>
internal sealed record SamplerSummary(
    ulong Seed,
    int Chains,
    int Draws,
    int WarmUp,
    int Thin,
    int? Divergences,
    int? DepthLimitHits,
    double? TargetAcceptance,
    double? StepsPerDraw,
    IReadOnlyDictionary<string, double>? AcceptanceRates);

/// <summary>After maximum likelihood, <paramref name="Mean"/> is the estimate and <paramref name="Sd"/> its standard error.</summary>
/// <param name="Geweke">The z-score of each chain.</param>
/// <param name="Autocorrelation">At lags 1 to 10.</param>
internal sealed record QuantitySummary(
    double Mean,
    double? Sd,
    double[]? Interval,
    double? Median = null,
    double? Rhat = null,
    double? EssBulk = null,
    double? EssTail = null,
    double? Mcse = null,
    double?[]? Geweke = null,
    double?[]? Autocorrelation = null);

/// <summary>In percent log return. <paramref name="Var"/>, <paramref name="Es"/> and <paramref name="Upside"/> are posterior predictive.</summary>
/// <param name="ShareWithoutEs">Of the draws, those with ν ≤ 1. The mean and interval of ES are over the others.</param>
internal sealed record RiskSummary(
    double Confidence,
    double? Var,
    double? Es,
    double[]? VarInterval,
    double[]? EsInterval,
    double? VarMean,
    double? EsMean,
    double? VarSd,
    double? EsSd,
    double? VarSimulated,
    double? EsSimulated,
    double? Upside,
    double[]? UpsideInterval,
    double ShareWithoutEs,
    Regression? EsOnVar);

/// <summary>A least-squares line across the draws.</summary>
internal sealed record Regression(double Intercept, double Slope, double RSquared);

/// <param name="PValue">The share of the series simulated from the fit in which the statistic is at least as high as observed.</param>
internal sealed record CheckSummary(string Statistic, double? Observed, double[]? Interval, double PValue);
