using StreamRisk.Pricing.Options;

namespace StreamRisk.Engine.Options;

/// <summary>
/// What one option's mark did in its latest bars that its factors do not explain: the turning of the smile, and the noise of its quotes. In
/// the scenarios all options take the same past bar, so those that moved together then do so again, and a spread is not taken for riskless.
/// </summary>
/// <param name="Latest">The newest first, each in the <see cref="UnitOf"/> of its time.</param>
internal sealed record OwnMoves(float[] Latest)
{
    private const int Memory = 63;
    private const int Fewest = 5;

    /// <summary>Each bar with either sign, and no move. It is a prime, so the pattern keeps no step with the Sobol points.</summary>
    public const int Period = 2 * Memory + 1;

    public static OwnMoves None { get; } = new([]);

    public bool IsKnown => Latest.Length >= Fewest;

    /// <summary>For so many scenarios, after which it repeats.</summary>
    public float[] Pattern => field ??= [.. Enumerable.Range(0, Period).Select(place => place == 0 ? 0 : (place % 2 == 0 ? 1 : -1) * Latest[(place - 1) / 2 % Latest.Length])];

    /// <summary>An amount that such moves keep in proportion to as an option ages: what a doubling of volatility adds to first order, and the spread.</summary>
    public static double UnitOf(OptionContract contract, OptionInputs inputs, double spread) =>
        (contract with { Style = ExerciseStyle.European }).GreeksAt(inputs).Vega * inputs.Volatility + spread;

    public OwnMoves With(double move) => new([(float)move, .. Latest.AsSpan(0, Math.Min(Latest.Length, Memory - 1))]);
}
