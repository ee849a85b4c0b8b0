namespace StreamRisk.Engine.Settings;

/// <summary>
/// Shocks are simple returns: −0.05 is a fall of 5%. The other symbols stand still or, when
/// <paramref name="Conditional"/>, move as the model says that they would.
/// </summary>
internal sealed record StressTest(string Name, IReadOnlyDictionary<string, double> Shocks, bool Conditional = false)
{
    /// <summary>By rate, volatility or curve, what is added to it, as a decimal: 0.01 is 100 basis points. A symbol's own goes before its curve's.</summary>
    public IReadOnlyDictionary<string, double> Shifts { get; init; } = new Dictionary<string, double>();

    /// <summary>The simple return of every option's volatility, but for those whose symbol is shocked or shifted itself. Null: none is given.</summary>
    public double? Volatility { get; init; }

    /// <summary>
    /// For the replay of a stretch of the past: by symbol, its log return or its difference, in the unit of its quotes. A book that
    /// depends on a symbol without one has no result. Null for any other test.
    /// </summary>
    public IReadOnlyDictionary<string, double>? Replayed { get; init; }
}
