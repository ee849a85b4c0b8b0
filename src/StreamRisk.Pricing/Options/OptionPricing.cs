namespace StreamRisk.Pricing.Options;

/// <summary>The value of an option on one unit of its underlying, in double precision.</summary>
internal static class OptionPricing
{
    public static double Price(this OptionContract contract, OptionInputs inputs) =>
        contract.Style == ExerciseStyle.American ? AmericanOption.Price(contract, inputs) : EuropeanOption.Price(contract, inputs);

    public static Greeks GreeksAt(this OptionContract contract, OptionInputs inputs) =>
        contract.Style == ExerciseStyle.American ? AmericanOption.GreeksOf(contract, inputs) : EuropeanOption.GreeksOf(contract, inputs);
}
