namespace StreamRisk.Models.Marginals;

/// <summary>The outcome of a fit: a model to adopt, or the reason why there is none.</summary>
/// <param name="Uniforms">The probability transform of each return under the forecast before it, NaN where the return is missing. Empty with no model.</param>
internal sealed record MarginalFit(
    Marginal? Marginal,
    string? Reason,
    string Model,
    int Observations,
    IReadOnlyDictionary<string, (double Mean, double? Sd)> Parameters,
    IReadOnlyDictionary<string, double> Diagnostics,
    double[] Uniforms);
