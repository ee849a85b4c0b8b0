namespace StreamRisk.Pricing.Options;

/// <summary>The closed forms of an option that is held to its expiry.</summary>
internal static class EuropeanOption
{
    public static double Price(OptionContract contract, OptionInputs inputs) => ForwardOption.Of(contract, inputs).Price;

    /// <summary>With no volatility, gamma is zero even at the strike.</summary>
    public static Greeks GreeksOf(OptionContract contract, OptionInputs inputs)
    {
        if (inputs.Years <= 0)
        {
            return Greeks.Settled(contract, inputs.Underlying);
        }

        var option = ForwardOption.Of(contract, inputs);
        var carry = inputs.Rate - contract.YieldIn(inputs);
        var price = option.Price;
        var delta = option.ForwardDelta * Math.Exp(carry * inputs.Years);
        var byDeviation = option.Discount * option.TimeValueSlope;
        var scale = contract.IsLognormal ? inputs.Underlying : 1;
        var gamma = option.Deviation > 0 ? byDeviation / (scale * scale * option.Deviation) : 0;
        var theta = inputs.Rate * price - carry * inputs.Underlying * delta - byDeviation * option.Deviation / (2 * inputs.Years);
        var byCarry = contract.IsOnFuture ? 0 : inputs.Years * inputs.Underlying * delta;
        return new(price, delta, gamma, byDeviation * Math.Sqrt(inputs.Years), theta, Rho: byCarry - inputs.Years * price, YieldRho: -byCarry);
    }
}
