using StreamRisk.Pricing.Markets;

namespace StreamRisk.Engine.Tests.Pricing;

public class MovementTests
{
    [Theory]
    [InlineData(0.01, true, true)]
    [InlineData(0, false, true)]
    [InlineData(-37.63, false, true)]
    [InlineData(double.NaN, false, false)]
    public void Only_a_price_that_moves_absolutely_may_be_zero_or_less(double price, bool relative, bool absolute)
    {
        Assert.Equal(relative, Movement.Relative.Allows(price));
        Assert.Equal(absolute, Movement.Absolute.Allows(price));
    }

    [Fact]
    public void A_move_includes_income()
    {
        Assert.Equal(Math.Log(1.01), Movement.Relative.Between(new(100), new(99, Income: 2)), 1e-12);
        Assert.Equal(1, Movement.Absolute.Between(new(100), new(99, Income: 2)), 1e-12);
    }

    [Fact]
    public void A_negative_shock_lowers_a_negative_price() => Assert.Equal(-2, Movement.Absolute.OfShock(-0.05, -40), 1e-12);
}
