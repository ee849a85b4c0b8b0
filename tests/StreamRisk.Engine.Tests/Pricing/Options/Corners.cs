using StreamRisk.Pricing.Options;

namespace StreamRisk.Engine.Tests.Pricing.Options;

/// <summary>Every combination of inputs at which a formula might divide by zero or change its method.</summary>
internal static class Corners
{
    private static readonly (double Rate, double Yield)[] Rates =
        [(0, 0), (0.05, 0), (0.05, 0.05), (0.02, 0.3), (1e-9, 0.02), (0, -0.02), (-0.01, 0), (-0.005, -0.02)];

    public static IEnumerable<(OptionContract Contract, OptionInputs Inputs)> All() =>
        from model in new[] { OptionModel.BlackScholesMerton, OptionModel.Bachelier }
        from right in Enum.GetValues<OptionRight>()
        from style in Enum.GetValues<ExerciseStyle>()
        from underlying in new[] { 5, 99.99, 100, 2000 }
        from years in new[] { 0, 1 / 525_600.0, 0.25, 30 }
        from volatility in new[] { 0, 1e-7, 0.005, 0.3, 3 }
        from rates in Rates
        let scale = model == OptionModel.Bachelier ? AnyOption.Strike : 1
        select (new OptionContract(model, right, style, AnyOption.Strike), new OptionInputs(underlying, years, volatility * scale, rates.Rate, rates.Yield));
}
