namespace StreamRisk.Models.Rolling;

/// <summary>The outcome of one fit: a symbol's own model or, with no <paramref name="Symbol"/>, the dependence. Every number is finite.</summary>
internal sealed record FitReport(
    string? Symbol,
    string Model,
    int Observations,
    bool Adopted,
    string? Reason,
    IReadOnlyDictionary<string, (double Mean, double? Sd)> Parameters,
    IReadOnlyDictionary<string, double> Diagnostics);
