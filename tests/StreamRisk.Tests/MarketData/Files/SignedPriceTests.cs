namespace StreamRisk.Tests.MarketData.Files;

public class SignedPriceTests : Tables
{
    private const string Oil = "date,CL\n2020-04-17,18.27\n2020-04-20,-37.63\n2020-04-21,0\n2020-04-22,13.78\n2020-04-23,16.5\n";

    [Fact]
    public void A_symbol_that_moves_absolutely_may_have_any_price()
    {
        var file = Open(Oil, request => request with { Known = ["CL"], Absolute = ["CL"] });
        Assert.Equal("CL 18.27, CL -37.63, CL 0, CL 13.78, CL 16.5", Prices(file));
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void Its_quotes_have_a_middle_unless_a_side_is_zero() => Assert.Equal(
        "CL -37.5",
        Prices(Open("date,symbol,bid,ask\n2020-04-20,CL,-38,-37\n2020-04-21,CL,0,1\n", request => request with { Known = ["CL"], Absolute = ["CL"] })));

    [Fact]
    public void Another_symbol_may_not_and_the_error_names_the_setting()
    {
        var error = Error(Oil, request => request with { Known = ["CL", "HO"], Absolute = ["HO"] });
        Assert.Contains("line 3, column CL: -37.63 is not a price", error);
        Assert.Contains("moves: absolute", error);
    }

    [Fact]
    public void A_column_that_the_universe_does_not_use_may_have_any_price() =>
        Assert.Equal("A 5, CL -1", Prices(Open("date,A,CL\n2020-04-20,5,-1\n", request => request with { Known = ["A"] })));

    [Fact]
    public void A_row_before_the_last_returns_is_not_refused() => Assert.Equal("CL 13.78, CL 16.5", Prices(Open(Oil, request => request with { Last = 1 })));

    [Fact]
    public void A_row_among_the_last_returns_is() => Assert.Contains("line 4, column CL: 0 is not a price", Error(Oil, request => request with { Last = 2 }));
}
