using StreamRisk.Pricing.EarlyExercise;

namespace StreamRisk.Pricing.Options;

/// <summary>From a price back to a volatility. The volatility among the inputs is ignored.</summary>
internal static class ImpliedVolatility
{
    private const int MostSteps = 100;
    private const double EuropeanTolerance = 1e-9;
    private const double AmericanTolerance = 1e-7;

    /// <summary>A secant step this small leaves an error that is far smaller.</summary>
    private const double LastSecantStep = 1e-5;

    /// <summary>At this σ√T a lognormal option is within 1e-6 of its upper bound, if it is European.</summary>
    private const double GreatestDeviation = 10;

    /// <summary>At the middle of the bid and the ask.</summary>
    public static Inversion OfQuote(OptionContract contract, OptionInputs inputs, double bid, double ask) => (bid, ask) switch
    {
        _ when !double.IsFinite(bid + ask) => Inversion.Refused(QuoteFault.Invalid),
        ( <= 0, _) or (_, <= 0) => Inversion.Refused(QuoteFault.Zero),
        _ when bid > ask => Inversion.Refused(QuoteFault.Crossed),
        _ => OfPrice(contract, inputs, 0.5 * (bid + ask)),
    };

    public static Inversion OfPrice(OptionContract contract, OptionInputs inputs, double price)
    {
        var still = inputs with { Volatility = 0 };
        if (FaultOf(contract, still, price) is { } fault)
        {
            return Inversion.Refused(fault);
        }

        var european = EuropeanDeviation(ForwardOption.Of(contract, still), price) / Math.Sqrt(inputs.Years);
        var mayBeExercised = contract.Style == ExerciseStyle.American && EquivalentPut.Of(contract, still).Put.Region != ExerciseRegion.Empty;
        var volatility = mayBeExercised ? AmericanVolatility(contract, inputs, price, european) : european;
        return volatility is { } found ? Inversion.Found(found) : Inversion.Refused(QuoteFault.AboveUpperBound);
    }

    private static QuoteFault? FaultOf(OptionContract contract, OptionInputs still, double price)
    {
        const double Rounding = 1e-15;
        var isFinite = double.IsFinite(price + contract.Strike + still.Underlying + still.Years + still.Rate + contract.YieldIn(still));
        if (!isFinite || (contract.IsLognormal && Math.Min(still.Underlying, contract.Strike) <= 0))
        {
            return QuoteFault.Invalid;
        }

        if (still.Years <= 0)
        {
            return QuoteFault.Expired;
        }

        if (price <= 0)
        {
            return QuoteFault.Zero;
        }

        var floor = contract.Price(still);
        var slack = floor > 0 ? Rounding * (Math.Abs(still.Underlying) + Math.Abs(contract.Strike)) : 0;
        return price <= floor + slack ? QuoteFault.BelowLowerBound : null;
    }

    /// <summary>Newton's method on the logarithm of the time value, which is concave, from a start near or below the root.</summary>
    private static double? EuropeanDeviation(ForwardOption option, double price)
    {
        var contract = option.Contract;
        var timeValue = price / option.Discount - contract.Intrinsic(option.Forward);
        if (contract.IsLognormal && timeValue >= (option with { Deviation = GreatestDeviation }).TimeValue)
        {
            return null;
        }

        var distance = Math.Abs(option.Moneyness);
        var share = contract.IsLognormal ? timeValue / Math.Sqrt(option.Forward * contract.Strike) : timeValue;
        var deviation = Math.Max(share * Math.Sqrt(2 * Math.PI), distance > 0 ? distance / Math.Sqrt(2 * Math.Log(2 + distance / share)) : 0);
        var bracket = new RootBracket(0, double.PositiveInfinity);
        for (var step = 0; step < MostSteps; step++)
        {
            var trial = option with { Deviation = deviation };
            var value = trial.TimeValue;
            var change = Math.Log(timeValue / value) * value / trial.TimeValueSlope;
            if (Math.Abs(change) <= EuropeanTolerance * deviation)
            {
                return deviation + change;
            }

            bracket = bracket.Narrowed(deviation, value - timeValue);
            deviation = bracket.Confine(deviation + change);
        }

        return deviation;
    }

    /// <summary>Secant steps down from the European volatility, which is never lower.</summary>
    private static double? AmericanVolatility(OptionContract contract, OptionInputs inputs, double price, double? european)
    {
        var volatility = european ?? GreatestDeviation / Math.Sqrt(inputs.Years);
        var excess = AmericanOption.Price(contract, inputs with { Volatility = volatility }) - price;
        if (excess <= 0)
        {
            return european;
        }

        var bracket = new RootBracket(0, volatility);
        var slope = EuropeanOption.GreeksOf(contract, inputs with { Volatility = volatility }).Vega;
        for (var step = 0; step < MostSteps && bracket.Width > AmericanTolerance * volatility; step++)
        {
            var change = -excess / slope;
            if (Math.Abs(change) <= (step == 0 ? AmericanTolerance : LastSecantStep) * volatility)
            {
                return volatility + change;
            }

            var next = bracket.Confine(volatility + change);
            var nextExcess = AmericanOption.Price(contract, inputs with { Volatility = next }) - price;
            bracket = bracket.Narrowed(next, nextExcess);
            slope = (nextExcess - excess) / (next - volatility);
            volatility = next;
            excess = nextExcess;
        }

        return volatility;
    }

    /// <summary>Holds the positive root of a rising function.</summary>
    private readonly record struct RootBracket(double Low, double High)
    {
        public double Width => High - Low;

        public RootBracket Narrowed(double at, double value) => value < 0 ? this with { Low = at } : this with { High = at };

        /// <summary>A proposal that lies outside, or is no number, gives way to bisection.</summary>
        public double Confine(double proposal) => proposal > Low && proposal < High ? proposal : Math.Min(0.5 * (Low + High), Low > 0 ? 2 * Low : High);
    }
}
