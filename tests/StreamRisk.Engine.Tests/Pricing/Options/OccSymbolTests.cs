using StreamRisk.Pricing.Options;

namespace StreamRisk.Engine.Tests.Pricing.Options;

public class OccSymbolTests
{
    [Theory]
    [InlineData("GOOG  110618C00500000")]
    [InlineData("GOOG110618C00500000")]
    public void Padding_is_optional(string text) => Assert.Equal(new OccSymbol("GOOG", new(2011, 6, 18), OptionRight.Call, 500), OccSymbol.Parse(text));

    [Fact]
    public void A_root_may_end_in_a_digit_and_a_strike_may_have_cents() =>
        Assert.Equal(new OccSymbol("AAPL7", new(2024, 1, 19), OptionRight.Put, 2.125), OccSymbol.Parse("AAPL7240119P00002125"));

    [Theory]
    [InlineData("GOOG  110618C00500000", 2011, 6, 17)]
    [InlineData("SPX   150117P02000000", 2015, 1, 16)]
    [InlineData("SPX   150220P02000000", 2015, 2, 20)]
    [InlineData("SPY   110630C00130000", 2011, 6, 30)]
    public void A_contract_dated_Saturday_last_trades_on_Friday(string text, int year, int month, int day) =>
        Assert.Equal(new DateOnly(year, month, day), OccSymbol.Parse(text)!.LastTradingDay);

    [Fact]
    public void It_is_written_padded() => Assert.Equal("F     240119P00011820", OccSymbol.Parse("F240119P00011820")!.ToString());

    [Theory]
    [InlineData("")]
    [InlineData("GOOG")]
    [InlineData("110618C00500000")]
    [InlineData("      110618C00500000")]
    [InlineData("TOOLONG110618C00500000")]
    [InlineData("GO OG 110618C00500000")]
    [InlineData("GOOG  110631C00500000")]
    [InlineData("GOOG  110618X00500000")]
    [InlineData("GOOG  110618C00500.00")]
    [InlineData("GOOG  110618C00000000")]
    public void Anything_else_is_no_symbol(string text) => Assert.Null(OccSymbol.Parse(text));
}
