using StreamRisk.Pricing.Options;
using StreamRisk.Tests.Support;

namespace StreamRisk.Engine.Tests.Pricing.Options;

public class ImpliedVolatilityTests
{
    private static readonly OptionContract Put = AnyOption.American(OptionRight.Put);
    private static readonly OptionInputs Inputs = new(90, 0.5, double.NaN, 0.05);

    [Theory]
    [InlineData(nameof(ExerciseStyle.European), 1e-8)]
    [InlineData(nameof(ExerciseStyle.American), 1e-6)]
    public void A_price_with_time_value_gives_back_its_volatility(string style, double tolerance) =>
        AnyOption.Of(Enum.Parse<ExerciseStyle>(style)).ForAll(cases: 2000, assert: (contract, inputs) =>
        {
            var price = contract.Price(inputs);
            if (price > contract.Price(inputs with { Volatility = 0 }) + 1e-3)
            {
                var found = ImpliedVolatility.OfPrice(contract, inputs with { Volatility = double.NaN }, price).Volatility;
                Assert.Equal(1, (found ?? 0) / inputs.Volatility, tolerance);
            }
        });

    [Fact]
    public void At_every_corner_a_price_is_either_refused_or_matched() => Assert.All(Corners.All(), corner =>
    {
        var price = corner.Contract.Price(corner.Inputs);
        var inversion = ImpliedVolatility.OfPrice(corner.Contract, corner.Inputs, price);
        Assert.NotEqual(inversion.Fault.HasValue, inversion.Volatility.HasValue);
        Assert.Equal(price, corner.Contract.Price(corner.Inputs with { Volatility = inversion.Volatility ?? corner.Inputs.Volatility }), 1e-6 * AnyOption.Strike);
    });

    [Fact]
    public void A_penny_far_out_of_the_money_with_a_minute_left_has_a_volatility()
    {
        var inputs = new OptionInputs(150, 1 / 525_600.0, 0, 0.05);
        Assert.Equal(0.01, Put.Price(inputs with { Volatility = ImpliedVolatility.OfPrice(Put, inputs, 0.01).Volatility!.Value }), 1e-8);
    }

    [Fact]
    public void A_quote_is_taken_at_its_middle() =>
        Assert.Equal(12, Put.Price(Inputs with { Volatility = ImpliedVolatility.OfQuote(Put, Inputs, 11.5, 12.5).Volatility!.Value }), 1e-6);

    [Theory]
    [InlineData(12.5, 11.5, nameof(QuoteFault.Crossed))]
    [InlineData(0, 12, nameof(QuoteFault.Zero))]
    [InlineData(12, 0, nameof(QuoteFault.Zero))]
    [InlineData(9, 9.5, nameof(QuoteFault.BelowLowerBound))]
    [InlineData(10, 10, nameof(QuoteFault.BelowLowerBound))]
    [InlineData(100, 100, nameof(QuoteFault.AboveUpperBound))]
    [InlineData(double.NaN, 12, nameof(QuoteFault.Invalid))]
    public void A_bad_quote_says_what_is_wrong_with_it(double bid, double ask, string fault) =>
        Assert.Equal(Inversion.Refused(Enum.Parse<QuoteFault>(fault)), ImpliedVolatility.OfQuote(Put, Inputs, bid, ask));

    [Theory]
    [InlineData(9, null)]
    [InlineData(7.5, nameof(QuoteFault.BelowLowerBound))]
    [InlineData(97.6, nameof(QuoteFault.AboveUpperBound))]
    public void A_European_put_is_bounded_by_its_discounted_strike(double price, string? fault) =>
        Assert.Equal(fault, ImpliedVolatility.OfPrice(Put with { Style = ExerciseStyle.European }, Inputs, price).Fault?.ToString());

    [Fact]
    public void An_American_put_may_cost_more_than_any_European_one() =>
        Assert.Equal(98, Put.Price(Inputs with { Volatility = ImpliedVolatility.OfPrice(Put, Inputs, 98).Volatility!.Value }), 1e-5);

    [Fact]
    public void An_expired_option_has_no_volatility() => Assert.Equal(QuoteFault.Expired, ImpliedVolatility.OfPrice(Put, Inputs with { Years = 0 }, 11).Fault);

    [Fact]
    public void A_share_at_zero_gives_none() => Assert.Equal(QuoteFault.Invalid, ImpliedVolatility.OfPrice(Put, Inputs with { Underlying = 0 }, 11).Fault);
}
