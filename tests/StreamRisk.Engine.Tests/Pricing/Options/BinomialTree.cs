using StreamRisk.Pricing.Options;

namespace StreamRisk.Engine.Tests.Pricing.Options;

/// <summary>An American price by a method that shares nothing with the library's but the European formula of its last step.</summary>
internal static class BinomialTree
{
    public static double Price(OptionContract contract, OptionInputs inputs) => 2 * Price(contract, inputs, 800) - Price(contract, inputs, 400);

    private static double Price(OptionContract contract, OptionInputs inputs, int steps)
    {
        var years = inputs.Years / steps;
        var jump = inputs.Volatility * Math.Sqrt(years);
        var drift = (inputs.Rate - contract.YieldIn(inputs)) * years - Math.Log(Math.Cosh(jump));
        var discount = Math.Exp(-inputs.Rate * years);
        var values = new double[steps];
        for (var step = steps - 1; step >= 0; step--)
        {
            for (var ups = 0; ups <= step; ups++)
            {
                var move = (2 * ups - step) * jump;
                var underlying = contract.IsLognormal ? inputs.Underlying * Math.Exp(step * drift + move) : inputs.Underlying + move;
                var held = step == steps - 1
                    ? EuropeanOption.Price(contract, inputs with { Underlying = underlying, Years = years })
                    : discount * 0.5 * (values[ups] + values[ups + 1]);
                values[ups] = Math.Max(held, contract.Intrinsic(underlying));
            }
        }

        return values[0];
    }
}
