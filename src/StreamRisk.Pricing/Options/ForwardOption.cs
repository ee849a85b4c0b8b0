using StreamRisk.Numerics.Distributions;

namespace StreamRisk.Pricing.Options;

/// <summary>A European option in terms of its forward, in which the three lognormal models are one formula and Bachelier's is another.</summary>
/// <param name="Deviation">σ√T.</param>
internal readonly record struct ForwardOption(OptionContract Contract, double Forward, double Deviation, double Discount)
{
    /// <summary>ln(F / K), or F − K under Bachelier.</summary>
    public double Moneyness => Contract.IsLognormal ? Math.Log(Forward / Contract.Strike) : Forward - Contract.Strike;

    /// <summary>Black's d₁, or Bachelier's d. With no deviation it is infinite, or zero at the strike.</summary>
    public double Score => (Moneyness is var moneyness && moneyness == 0 ? 0 : moneyness / Deviation) + (Contract.IsLognormal ? 0.5 * Deviation : 0);

    public double Price => Discount * (Contract.Intrinsic(Forward) + TimeValue);

    /// <summary>The undiscounted price of whichever of the call and the put is out of the money.</summary>
    public double TimeValue
    {
        get
        {
            if (Deviation == 0)
            {
                return 0;
            }

            var distance = Math.Abs(Moneyness) / Deviation;
            var value = Contract.IsLognormal
                ? Math.Min(Forward, Contract.Strike) * Normal.Cdf(0.5 * Deviation - distance)
                    - Math.Max(Forward, Contract.Strike) * Normal.Cdf(-0.5 * Deviation - distance)
                : Deviation * (Normal.Pdf(distance) - distance * Normal.Cdf(-distance));
            return Math.Max(value, 0);
        }
    }

    /// <summary>The derivative of <see cref="TimeValue"/> by the deviation.</summary>
    public double TimeValueSlope => Normal.Pdf(Score) * (Contract.IsLognormal ? Forward : 1);

    /// <summary>The derivative of the price by the forward.</summary>
    public double ForwardDelta => Discount * Contract.Sign * Normal.Cdf(Contract.Sign * Score);

    public static ForwardOption Of(OptionContract contract, OptionInputs inputs)
    {
        var years = Math.Max(inputs.Years, 0);
        var forward = inputs.Underlying * Math.Exp((inputs.Rate - contract.YieldIn(inputs)) * years);
        return new(contract, forward, inputs.Volatility * Math.Sqrt(years), Math.Exp(-inputs.Rate * years));
    }
}
