namespace StreamRisk.Contracts;

/// <summary>A book's risk, on <c>risk.forecasts</c>. VaR and ES are positive losses; what is unknown is null.</summary>
public sealed record Forecast
{
    public int Schema { get; init; } = 1;

    /// <summary>The same whenever the same fact is produced again.</summary>
    public required string Id { get; init; }

    /// <summary>One of <see cref="ForecastKinds"/>.</summary>
    public required string Kind { get; init; }

    public required string Universe { get; init; }

    public required string Book { get; init; }

    /// <summary>The forecast uses nothing after this time.</summary>
    public required DateTime AsOf { get; init; }

    public required string Currency { get; init; }

    /// <summary>The net value of the positions. Null while one of them has no price.</summary>
    public double? Value { get; init; }

    /// <summary>Of the bar just closed, or of the open bar so far. Negative for a loss.</summary>
    public double? Pnl { get; init; }

    /// <summary>Of the trading day so far.</summary>
    public double? DayPnl { get; init; }

    public required ModelInfo Model { get; init; }

    /// <summary>Null unless the universe has daily bars, and learns from the prices within the day.</summary>
    public IntradayInfo? Intraday { get; init; }

    /// <summary>One entry for each horizon and confidence. Empty while the risk is unknown.</summary>
    public IReadOnlyList<RiskFigure> Risk { get; init; } = [];

    /// <summary>At the highest confidence and first horizon. They add up to that ES, and to that VaR.</summary>
    public IReadOnlyList<Contribution> Contributions { get; init; } = [];

    /// <summary>The same by kind of factor. Null unless the book holds an option or a bond.</summary>
    public IReadOnlyList<FactorContribution>? Factors { get; init; }

    /// <summary>Null unless the book holds an option or a bond or has a limit on one of these, and something of it has a price.</summary>
    public Sensitivities? Greeks { get; init; }

    /// <summary>They add up to <see cref="Greeks"/>.</summary>
    public IReadOnlyList<UnderlyingSensitivities>? Underlyings { get; init; }

    /// <summary>Of its options and bonds. Null if there is nothing to say.</summary>
    public IReadOnlyList<InstrumentNote>? Notes { get; init; }

    /// <summary>Symbols of the book that are carried at an old price.</summary>
    public IReadOnlyList<string> StaleSymbols { get; init; } = [];

    /// <summary>Jumps in its prices and rates that no second print has confirmed. The other figures leave them out.</summary>
    public IReadOnlyList<PendingJump>? Pending { get; init; }

    /// <summary>True when the figures leave out the positions in <see cref="MissingSymbols"/>.</summary>
    public bool Incomplete { get; init; }

    /// <summary>Symbols of the book that have no price yet, or are not in the universe.</summary>
    public IReadOnlyList<string>? MissingSymbols { get; init; }

    /// <summary>For a parent: each child's share of its VaR and ES.</summary>
    public IReadOnlyList<ChildContribution>? Children { get; init; }

    /// <summary>For a parent: the sum of its parts' stand-alone risk, less its own.</summary>
    public VarAndEs? Diversification { get; init; }

    /// <summary>For a <c>bar</c> forecast: why it differs from the one before.</summary>
    public RiskChange? Change { get; init; }

    public IReadOnlyList<LimitUse>? Limits { get; init; }

    public IReadOnlyList<StressResult>? Stresses { get; init; }

    /// <summary>For a <c>live</c> forecast: whether the open bar's loss has passed the VaR that it will be scored against.</summary>
    public bool? LossBeyondVar { get; init; }
}

/// <param name="Time">Of the print.</param>
/// <param name="Pnl">What the book would gain if the price proved real. Negative for a loss.</param>
public sealed record PendingJump(string Symbol, DateTime Time, double Price, double? Pnl);

public static class ForecastKinds
{
    /// <summary>Made at a bar's close, and scored.</summary>
    public const string Bar = "bar";

    /// <summary>Made between closes, when prices or positions moved.</summary>
    public const string Live = "live";
}

/// <param name="Name">The model behind the figures; while warming or in fallback, the simpler one.</param>
/// <param name="Version">The number of fits adopted so far.</param>
/// <param name="Status">One of <see cref="ModelStatuses"/>.</param>
public sealed record ModelInfo(string Name, int Version, string Status)
{
    /// <summary>Why the status is not <c>ok</c>.</summary>
    public string? Detail { get; init; }
}

public static class ModelStatuses
{
    public const string Ok = "ok";

    /// <summary>Too little history: the risk is empty or comes from a simpler model.</summary>
    public const string Warming = "warming";

    /// <summary>A refit is overdue or failed, and the last good model goes on.</summary>
    public const string Stale = "stale";

    /// <summary>There is history enough but no good fit, and a simpler model stands in.</summary>
    public const string Fallback = "fallback";
}
