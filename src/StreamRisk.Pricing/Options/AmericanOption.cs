using StreamRisk.Pricing.EarlyExercise;

namespace StreamRisk.Pricing.Options;

/// <summary>An option that may be exercised at any time: the European one, and the premium of its <see cref="EquivalentPut"/>.</summary>
internal static class AmericanOption
{
    /// <summary>The relative step of a finite difference.</summary>
    private const double Bump = 1e-5;

    public static double Price(OptionContract contract, OptionInputs inputs)
    {
        var european = EuropeanOption.Price(contract, inputs);
        var equivalent = EquivalentPut.Of(contract, inputs);
        var intrinsic = contract.Intrinsic(inputs.Underlying);
        if (!equivalent.HasPremium)
        {
            return Math.Max(european, intrinsic);
        }

        var premium = new PutPremium(equivalent.Put, stackalloc double[PutPremium.RoomFor(equivalent.Put)]);
        var held = premium.IsExercised(equivalent.Moneyness) ? european : european + equivalent.Size * premium.At(equivalent.Moneyness);
        return Math.Max(held, intrinsic);
    }

    public static Greeks GreeksOf(OptionContract contract, OptionInputs inputs)
    {
        var european = EuropeanOption.GreeksOf(contract, inputs);
        var equivalent = EquivalentPut.Of(contract, inputs);
        var settled = Greeks.Settled(contract, inputs.Underlying);
        if (!equivalent.HasPremium)
        {
            return european.Price >= settled.Price ? european : settled;
        }

        var premium = new PutPremium(equivalent.Put, stackalloc double[PutPremium.RoomFor(equivalent.Put)]);
        var held = !premium.IsExercised(equivalent.Moneyness);
        var greeks = held ? WithPremium(european, contract, inputs, equivalent, premium) : european;
        return greeks.Price >= settled.Price ? greeks : settled;
    }

    /// <summary>
    /// Only first differences are taken, as a second one is poor beside the boundary. Time enters the premium only through σ√T, rT and
    /// qT, which gives theta, and gamma then follows from the pricing equation.
    /// </summary>
    private static Greeks WithPremium(Greeks european, OptionContract contract, OptionInputs inputs, EquivalentPut equivalent, PutPremium premium)
    {
        var (put, moneyness, size, slope, sizeSlope) = equivalent;
        var value = premium.At(moneyness);
        var isRandom = put.Region != ExerciseRegion.Foreseen;
        var step = Bump * (isRandom ? put.Deviation : 1e-2);
        var byMoneyness = (premium.At(moneyness + step) - premium.At(moneyness - step)) / (2 * step);
        var byMove = size * (slope * byMoneyness + sizeSlope * value);
        var byLogVolatility = isRandom ? size * (PutPremium.Of(put with { Deviation = put.Deviation * (1 + Bump) }, moneyness) - value) / Bump : 0;
        var (byRate, byYield) = ByRates(contract, equivalent, value);

        var yield = contract.YieldIn(inputs);
        var theta = -0.5 * byLogVolatility / inputs.Years - inputs.Rate * byRate - yield * byYield;
        var scale = contract.IsLognormal ? inputs.Underlying : 1;
        var diffusion = 0.5 * Math.Pow(inputs.Volatility * scale, 2);
        var gamma = isRandom ? (inputs.Rate * size * value - (inputs.Rate - yield) * byMove - theta) / diffusion : 0;
        return new(
            european.Price + size * value,
            european.Delta + byMove / scale,
            european.Gamma + gamma,
            european.Vega + (isRandom ? byLogVolatility / inputs.Volatility : 0),
            european.Theta + theta,
            european.Rho + inputs.Years * byRate,
            european.YieldRho + inputs.Years * byYield);
    }

    /// <summary>The premium's derivatives by rT and by qT.</summary>
    private static (double ByRate, double ByYield) ByRates(OptionContract contract, EquivalentPut equivalent, double value)
    {
        var put = equivalent.Put;
        var step = Bump * Math.Max(Math.Abs(put.Interest), Math.Abs(put.Income));
        if (contract.IsOnFuture)
        {
            return (Derivative(put with { Interest = put.Interest + step, Income = put.Income + step }), 0);
        }

        // Both steps favour exercise, and the first keeps its sign, so that the put stays with one method of pricing.
        var interestStep = put.Interest < 0 ? Math.Min(step, -0.5 * put.Interest) : step;
        var byInterest = Derivative(put with { Interest = put.Interest + interestStep }) * step / interestStep;
        var byIncome = -Derivative(put with { Income = put.Income - step });
        return contract.Right == OptionRight.Put ? (byInterest, byIncome) : (byIncome, byInterest);

        double Derivative(UnitPut bumped) => equivalent.Size * (PutPremium.Of(bumped, equivalent.Moneyness) - value) / step;
    }
}
