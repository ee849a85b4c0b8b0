using CsCheck;
using StreamRisk.Pricing.Options;

namespace StreamRisk.Engine.Tests.Pricing.Options;

/// <summary>Options struck at 100, of every model, with rates of either sign.</summary>
internal static class AnyOption
{
    public const double Strike = 100;

    private static readonly Gen<double> Share = Gen.Int[0, 1_000_000].Select(millionths => millionths / 1e6);
    private static readonly Gen<double> Rate = Gen.OneOf(Gen.Const(0.0), Between(-0.02, 0), Between(0, 0.08), Between(0, 0.08), Between(0, 0.25));

    /// <summary>From an hour to five years, at 5% to 100%, and within three deviations of the strike.</summary>
    public static Gen<(OptionContract Contract, OptionInputs Inputs)> Of(ExerciseStyle style) =>
        from model in Gen.Enum<OptionModel>()
        from right in Gen.Enum<OptionRight>()
        from years in Between(Math.Log(1e-4), Math.Log(5)).Select(Math.Exp)
        from volatility in Between(Math.Log(0.05), 0).Select(Math.Exp)
        from score in Between(-3, 3)
        from rate in Rate
        from income in Rate
        let move = score * Math.Min(volatility * Math.Sqrt(years), 0.4)
        let inputs = model == OptionModel.Bachelier
            ? new OptionInputs(Strike * (1 + move), years, Strike * volatility, rate)
            : new OptionInputs(Strike * Math.Exp(move), years, volatility, rate, income)
        select (new OptionContract(model, right, style, Strike), inputs);

    public static OptionContract American(OptionRight right, OptionModel model = OptionModel.BlackScholesMerton) => new(model, right, ExerciseStyle.American, Strike);

    private static Gen<double> Between(double low, double high) => Share.Select(share => low + (high - low) * share);
}
