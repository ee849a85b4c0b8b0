namespace StreamRisk.Engine.Settings;

/// <summary>A book as configured. A "/" in its name makes it the child of the book named by what precedes it.</summary>
internal sealed record BookSettings(string Name, IReadOnlyDictionary<string, double> Positions)
{
    /// <summary>When set, the positions are amounts of money, restored on each bar, and not quantities.</summary>
    public bool Rebalanced { get; init; }

    public Limits Limits { get; init; } = new();
}

/// <summary>Positive amounts of the universe's currency. <paramref name="Loss"/> bounds the loss of one bar.</summary>
internal sealed record Limits(double? Var = null, double? Es = null, double? Loss = null, double? DayLoss = null)
{
    public bool BoundsRisk => Var is not null || Es is not null || Greeks.Count > 0;

    public IReadOnlyList<GreekLimit> Greeks { get; init; } = [];

    /// <summary>The share of a limit at which a warning opens.</summary>
    public double Warning { get; init; } = 0.8;

    /// <summary>A breach or a warning clears only when the measure is this share below the level that opened it.</summary>
    public double Hysteresis { get; init; } = 0.05;
}
