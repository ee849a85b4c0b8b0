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
    double[] Uniforms)
{
    /// <summary>With a <see cref="VolatilityAnchor"/> on the model, and the transforms that follow from it.</summary>
    /// <param name="returns">Those that were fitted.</param>
    public MarginalFit Anchored(double[] returns) =>
        Marginal?.Anchored(returns) is { } anchored ? this with { Marginal = anchored, Uniforms = anchored.Transforms(returns) } : this;
}
