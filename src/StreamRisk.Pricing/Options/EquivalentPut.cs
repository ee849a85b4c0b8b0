using StreamRisk.Pricing.EarlyExercise;

namespace StreamRisk.Pricing.Options;

/// <summary>
/// The puts whose early-exercise premium is that of an option. A call is a put with its underlying and strike, and its two rates,
/// exchanged (McDonald and Schroder, 1998). Bachelier's model is Black's with the underlying and the strike both raised far above zero.
/// </summary>
/// <param name="Size">The number of unit puts.</param>
/// <param name="Slope">The change of the moneyness for a move of 1: a log return, or under Bachelier a difference.</param>
/// <param name="SizeSlope">The log change of the size for the same move.</param>
internal readonly record struct EquivalentPut(UnitPut Put, double Moneyness, double Size, double Slope, double SizeSlope)
{
    /// <summary>Bachelier's strike is raised to this many deviations, which leaves a relative error of about its inverse in the premium.</summary>
    private const double Displacement = 1e5;

    public bool HasPremium => Put.Region != ExerciseRegion.Empty && Moneyness < Put.Reach;

    public static EquivalentPut Of(OptionContract contract, OptionInputs inputs)
    {
        var years = Math.Max(inputs.Years, 0);
        var deviation = inputs.Volatility * Math.Sqrt(years);
        var interest = inputs.Rate * years;
        if (!contract.IsLognormal)
        {
            var size = deviation > 0 ? Displacement * deviation : 1;
            var slope = -contract.Sign / size;
            return new(new(deviation / size, interest, interest), slope * (inputs.Underlying - contract.Strike), size, slope, SizeSlope: 0);
        }

        var income = contract.YieldIn(inputs) * years;
        var moneyness = Math.Log(inputs.Underlying / contract.Strike);
        return contract.Right == OptionRight.Put
            ? new(new(deviation, interest, income), moneyness, contract.Strike, Slope: 1, SizeSlope: 0)
            : new(new(deviation, income, interest), -moneyness, inputs.Underlying, Slope: -1, SizeSlope: 1);
    }
}
