using StreamRisk.Pricing.Options;
using StreamRisk.Tests.Support;

namespace StreamRisk.Engine.Tests.Pricing.Options;

public class AmericanOptionTests
{
    private const double Tolerance = 1e-4 * AnyOption.Strike;
    private static readonly OptionContract Put = AnyOption.American(OptionRight.Put);

    [Fact]
    public void A_price_matches_a_binomial_tree() => AnyOption.Of(ExerciseStyle.American).ForAll((contract, inputs) =>
        Assert.Equal(BinomialTree.Price(contract, inputs), contract.Price(inputs), Tolerance));

    [Theory]
    [InlineData(-37.63, -30, 40)]
    [InlineData(0, 0, 25)]
    [InlineData(20, -10, 40)]
    public void Under_Bachelier_it_matches_the_tree_at_prices_of_either_sign(double underlying, double strike, double volatility) =>
        Assert.All(Enum.GetValues<OptionRight>(), right =>
        {
            var contract = new OptionContract(OptionModel.Bachelier, right, ExerciseStyle.American, strike);
            var inputs = new OptionInputs(underlying, 2, volatility, Rate: 0.08);
            Assert.Equal(BinomialTree.Price(contract, inputs), contract.Price(inputs), 1e-3);
            Assert.True(contract.Price(inputs) > EuropeanOption.Price(contract, inputs) + 0.1);
        });

    [Theory]
    [InlineData(100)]
    [InlineData(80)]
    [InlineData(45)]
    [InlineData(30)]
    public void With_both_rates_negative_it_matches_the_tree_above_within_and_below_the_band_of_exercise(double underlying)
    {
        var inputs = new OptionInputs(underlying, 3, 0.1, Rate: -0.012, Yield: -0.03);
        Assert.Equal(BinomialTree.Price(Put, inputs), Put.Price(inputs), 0.2 * Tolerance);
    }

    [Fact]
    public void It_is_worth_at_least_the_European_and_its_payoff_and_at_most_what_exercise_can_earn_on_top() =>
        AnyOption.Of(ExerciseStyle.American).ForAll(cases: 2000, assert: (contract, inputs) =>
        {
            var european = EuropeanOption.Price(contract, inputs);
            var flows = Math.Abs(inputs.Rate) * (contract.Strike + inputs.Volatility * inputs.Years) + Math.Abs(contract.YieldIn(inputs) * inputs.Underlying);
            Assert.InRange(contract.Price(inputs), Math.Max(european, contract.Intrinsic(inputs.Underlying)), european + 1.2 * flows * inputs.Years + 1e-12);
        });

    [Fact]
    public void It_gains_with_volatility_with_time_and_with_its_moneyness() => AnyOption.Of(ExerciseStyle.American).ForAll(cases: 1000, assert: (contract, inputs) =>
    {
        var price = contract.Price(inputs) - 1e-9;
        Assert.True(contract.Price(inputs with { Volatility = 1.1 * inputs.Volatility }) >= price);
        Assert.True(contract.Price(inputs with { Years = 1.1 * inputs.Years }) >= price - 1e-6 * contract.Strike);
        Assert.True(contract.Price(inputs with { Underlying = inputs.Underlying + contract.Sign }) >= price);
    });

    [Theory]
    [InlineData(nameof(OptionModel.Black76), 0.25, 0.06, 0)]
    [InlineData(nameof(OptionModel.Bachelier), 25, 0.06, 0)]
    [InlineData(nameof(OptionModel.GarmanKohlhagen), 0.1, 0.04, 0.03)]
    [InlineData(nameof(OptionModel.GarmanKohlhagen), 0.1, -0.004, -0.012)]
    [InlineData(nameof(OptionModel.GarmanKohlhagen), 0.1, -0.012, -0.004)]
    public void Its_Greeks_are_the_slopes_of_its_price(string model, double volatility, double rate, double yield) => Assert.All(Enum.GetValues<OptionRight>(), right =>
    {
        var contract = AnyOption.American(right, Enum.Parse<OptionModel>(model));
        var at = new OptionInputs(100 + 4 * contract.Sign, 1.5, volatility, rate, yield);
        var greeks = contract.GreeksAt(at);
        Assert.Equal(contract.Price(at), greeks.Price);
        AssertSlope(greeks.Delta, step => contract.Price(at with { Underlying = at.Underlying + 100 * step }) / 100);
        AssertSlope(greeks.Gamma, step => contract.GreeksAt(at with { Underlying = at.Underlying + 500 * step }).Delta / 500);
        AssertSlope(greeks.Vega, step => contract.Price(at with { Volatility = volatility + step }));
        AssertSlope(greeks.Theta, step => contract.Price(at with { Years = at.Years - step }));
        AssertSlope(greeks.Rho, step => contract.Price(at with { Rate = rate + step / 10 }) * 10);
        AssertSlope(greeks.YieldRho, step => contract.Price(at with { Yield = yield + step / 10 }) * 10);

        static void AssertSlope(double slope, Func<double, double> price) => Assert.Equal((price(1e-3) - price(-1e-3)) / 2e-3, slope, 5e-3 * Math.Abs(slope));
    });

    [Fact]
    public void A_call_on_a_share_with_no_dividend_is_European()
    {
        var call = AnyOption.American(OptionRight.Call);
        var inputs = new OptionInputs(120, 1, 0.3, 0.05);
        Assert.Equal(EuropeanOption.GreeksOf(call, inputs), call.GreeksAt(inputs));
    }

    [Fact]
    public void A_put_deep_in_the_money_is_exercised() => Assert.Equal(new Greeks(50, -1, 0, 0, 0, 0, 0), Put.GreeksAt(new(50, 1, 0.2, 0.05)));

    /// <summary>The share falls to 50 in 4.46 years, where its dividend no longer exceeds the interest: 50 × 0.8 is then worth 40 today.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(1e-12)]
    [InlineData(1e-7)]
    [InlineData(1e-4)]
    public void With_no_volatility_a_put_is_exercised_at_the_best_time(double volatility) =>
        Assert.Equal(40, Put.Price(new(62.5, 10, volatility, Rate: 0.05, Yield: 0.1)), Tolerance);

    [Fact]
    public void Every_corner_of_its_inputs_has_finite_Greeks() => Assert.All(Corners.All(), corner =>
    {
        var greeks = corner.Contract.GreeksAt(corner.Inputs);
        Assert.True(double.IsFinite(greeks.Price + greeks.Delta + greeks.Gamma + greeks.Vega + greeks.Theta + greeks.Rho + greeks.YieldRho));
    });
}
