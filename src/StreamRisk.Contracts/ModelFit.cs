namespace StreamRisk.Contracts;

/// <summary>One fit, on <c>risk.models</c>: a symbol's own model, or the dependence between all.</summary>
public sealed record ModelFit
{
    public int Schema { get; init; } = 1;

    public required string Id { get; init; }

    public required string Universe { get; init; }

    /// <summary>Null for the dependence model.</summary>
    public string? Symbol { get; init; }

    /// <summary>Such as <c>gjr-skew-t</c> or <c>vine</c>.</summary>
    public required string Model { get; init; }

    /// <summary>The challenger that the fit belongs to. Null for the model whose forecasts are published.</summary>
    public string? Challenger { get; init; }

    /// <summary>The version of the universe's model that is in force after this fit.</summary>
    public required int Version { get; init; }

    /// <summary>The end of the bar at which the fit was adopted or refused.</summary>
    public required DateTime Time { get; init; }

    public required int Observations { get; init; }

    public required bool Adopted { get; init; }

    /// <summary>Why it was not adopted.</summary>
    public string? Reason { get; init; }

    public required IReadOnlyDictionary<string, FittedParameter> Parameters { get; init; }

    /// <summary>Such as <c>rhat</c>, <c>essBulk</c> and <c>divergences</c>.</summary>
    public required IReadOnlyDictionary<string, double> Diagnostics { get; init; }
}

/// <summary>A posterior mean and standard deviation, or a point estimate.</summary>
public sealed record FittedParameter(double Mean, double? Sd);
