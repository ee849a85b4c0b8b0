using StreamRisk.Pricing.Markets;

namespace StreamRisk.Engine.Factors;

/// <summary>One move of all factors at once, in no time.</summary>
/// <param name="Moves">By factor, a log return or a difference of its quote. NaN where it is unknown.</param>
/// <param name="Named">The factors whose moves were given, and did not follow from others.</param>
/// <param name="Volatility">The log change of each option's volatility that is not one of those.</param>
internal sealed record Shock(Market Market, double[] Moves, IReadOnlySet<int> Named, double? Volatility)
{
    /// <summary>The move of what is no factor: none or, in a replay, unknown.</summary>
    public double Unnamed { get; init; }

    /// <summary>What becomes of a factor's value, in original shares or as a decimal.</summary>
    public double Apply(int factor, double value) => Market.Factors[factor] switch
    {
        { Movement: Movement.Relative } => value * Math.Exp(Moves[factor]),
        { Kind: Settings.FactorKind.Price } => value + Moves[factor],
        var quoted => value + quoted.Unit * Moves[factor],
    };
}
