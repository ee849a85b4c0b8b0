namespace StreamRisk.Contracts;

/// <summary>An event on <c>risk.breaches</c>.</summary>
public sealed record Breach
{
    public int Schema { get; init; } = 1;

    /// <summary>The same whenever the same fact is produced again.</summary>
    public required string Id { get; init; }

    /// <summary>One of <see cref="BreachKinds"/>.</summary>
    public required string Kind { get; init; }

    /// <summary>One of <see cref="BreachStates"/>.</summary>
    public required string State { get; init; }

    public required string Universe { get; init; }

    /// <summary>Null for an event of the whole universe.</summary>
    public string? Book { get; init; }

    public required DateTime Time { get; init; }

    public double? Confidence { get; init; }

    public int? Horizon { get; init; }

    /// <summary>
    /// What was crossed. For a limit or its warning: as <see cref="LimitUse.Measure"/>. For a model:
    /// <c>health</c>, <c>split</c> or <c>price</c>.
    /// </summary>
    public string? Measure { get; init; }

    public string? Symbol { get; init; }

    public double? Threshold { get; init; }

    /// <summary>On the threshold's scale: a loss is positive.</summary>
    public double? Observed { get; init; }

    /// <summary>The forecast that was exceeded, or that crossed the limit.</summary>
    public string? ForecastId { get; init; }

    /// <summary>The positions that add most to <see cref="Observed"/>, largest first.</summary>
    public IReadOnlyList<Contributor>? Contributors { get; init; }

    public string? Message { get; init; }
}

public sealed record Contributor(string Symbol, double Amount);

public static class BreachKinds
{
    /// <summary>A closed period lost more than its VaR. Expected in 1 − confidence of all periods.</summary>
    public const string VarException = "var-exception";

    /// <summary>The loss of a bar that is still open has passed its VaR. At most one for a book and bar.</summary>
    public const string VarWarning = "var-warning";

    public const string Limit = "limit";

    public const string LimitWarning = "limit-warning";

    public const string Model = "model";
}

public static class BreachStates
{
    public const string Occurred = "occurred";
    public const string Opened = "opened";
    public const string Cleared = "cleared";
}
