namespace StreamRisk.Pricing.EarlyExercise;

/// <summary>
/// An American put with a strike of 1 and one unit of time to run, to which every American option is reduced. Its underlying is given
/// as a moneyness, ln(S / K).
/// </summary>
/// <param name="Deviation">σ√T.</param>
/// <param name="Interest">rT.</param>
/// <param name="Income">qT.</param>
internal readonly record struct UnitPut(double Deviation, double Interest, double Income)
{
    /// <summary>The number of deviations beyond which a premium is below 1e-12 of the strike.</summary>
    public const double FarOut = 7;

    private const double NegligibleDeviation = 1e-9;

    /// <summary>Whether its rates are large enough to need finer steps. A <c>with</c> keeps it, so that no finite difference spans two rules.</summary>
    public bool NeedsFineRules { get; } =
        Math.Abs(Interest - Income) > 1.5 * Deviation || Interest > 0.5 || (Interest < 0 && Interest - Income > 0.02);

    public ExerciseRegion Region => this switch
    {
        _ when Interest <= 0 && Income >= Interest => ExerciseRegion.Empty,
        { Deviation: < NegligibleDeviation } => ExerciseRegion.Foreseen,
        { Interest: < 0 } => ExerciseRegion.Band,
        _ => ExerciseRegion.BelowBoundary,
    };

    /// <summary>The mean change of the moneyness up to expiry.</summary>
    public double Drift => Interest - Income - 0.5 * Deviation * Deviation;

    /// <summary>The highest moneyness at which it is ever exercised, which is just before expiry.</summary>
    public double Ceiling => Income > Interest ? Math.Log(Interest / Income) : 0;

    /// <summary>The moneyness above which early exercise is worth nothing.</summary>
    public double Reach => Ceiling + FarOut * Deviation + Math.Max(-Drift, 0);

    /// <summary>The same put after a log change of its volatility.</summary>
    public UnitPut Moved(double volatilityMove) => new(Deviation * Math.Exp(volatilityMove), Interest, Income);
}
