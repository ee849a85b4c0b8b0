using StreamRisk.Pricing.Options;
using StreamRisk.Tests.Support;

namespace StreamRisk.Engine.Tests.Pricing.Options;

public class EuropeanOptionTests
{
    private static readonly OptionContract Call = new(OptionModel.BlackScholesMerton, OptionRight.Call, ExerciseStyle.European, 100);

    [Fact]
    public void A_call_less_a_put_is_a_forward() => AnyOption.Of(ExerciseStyle.European).ForAll((contract, inputs) =>
    {
        var call = (contract with { Right = OptionRight.Call }).Price(inputs);
        var put = (contract with { Right = OptionRight.Put }).Price(inputs);
        var forward = inputs.Underlying * Math.Exp(-contract.YieldIn(inputs) * inputs.Years) - contract.Strike * Math.Exp(-inputs.Rate * inputs.Years);
        Assert.Equal(forward, call - put, 1e-11);
    });

    [Fact]
    public void A_price_is_the_mean_of_its_discounted_payoff() => AnyOption.Of(ExerciseStyle.European).ForAll((contract, inputs) =>
    {
        const double Step = 1e-3;
        var deviation = inputs.Volatility * Math.Sqrt(inputs.Years);
        var forward = inputs.Underlying * Math.Exp((inputs.Rate - contract.YieldIn(inputs)) * inputs.Years);
        var mean = Enumerable.Range(-10_000, 20_001).Select(k => k * Step).Sum(z => Step * Math.Exp(-0.5 * z * z) / Math.Sqrt(2 * Math.PI)
            * contract.Intrinsic(contract.IsLognormal ? forward * Math.Exp(deviation * (z - 0.5 * deviation)) : forward + deviation * z));
        Assert.Equal(mean * Math.Exp(-inputs.Rate * inputs.Years), contract.Price(inputs), 1e-5);
    });

    [Fact]
    public void With_no_volatility_a_call_is_its_discounted_forward_payoff()
    {
        var greeks = Call.GreeksAt(new(100, 1, 0, Rate: 0.05));
        Assert.Equal(4.8770575499, greeks.Price, 1e-9);
        Assert.Equal((1, 0, 0), (Math.Round(greeks.Delta, 12), greeks.Gamma, greeks.Vega));
    }

    [Theory]
    [InlineData(0, 103, 3, 1)]
    [InlineData(-0.1, 103, 3, 1)]
    [InlineData(0, 100, 0, 0.5)]
    [InlineData(0, 97, 0, 0)]
    public void At_expiry_and_after_it_a_call_is_its_payoff(double years, double underlying, double price, double delta) =>
        Assert.Equal(new Greeks(price, delta, 0, 0, 0, 0, 0), Call.GreeksAt(new(underlying, years, 0.2, 0.05)));
}
