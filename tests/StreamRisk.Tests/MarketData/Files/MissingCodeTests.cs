using System.Text.RegularExpressions;
using StreamRisk.MarketData.Files.Requests;

namespace StreamRisk.Tests.MarketData.Files;

public partial class MissingCodeTests : Tables
{
    [Theory]
    [InlineData("-99.99", "Percent")]
    [InlineData("-999", "SimplePercent")]
    [InlineData("-99.990", "Log")]
    [InlineData("-88", "Simple")]
    [InlineData("9999", "Percent")]
    [InlineData("C", "Simple")]
    [InlineData("-9999", null)]
    [InlineData("99999", null)]
    [InlineData("0", null)]
    [InlineData("no data", null)]
    public void A_code_is_refused_with_advice_that_makes_it_missing(string code, string? returns)
    {
        var text = $"date,A\n2024-03-13,0.01\n2024-03-14,{code}\n2024-03-15,0.012\n2024-03-18,0.011";
        FileRequest Kind(FileRequest request) => request with { Returns = returns is null ? null : Enum.Parse<ReturnKind>(returns) };
        var error = Error(text, Kind);
        Assert.Contains("line 3", error);

        var file = Open(text, request => Kind(request) with { Missing = new([Advice().Match(error).Groups[1].Value]) });
        Assert.Equal(3, file.Count);
        Assert.Equal(1, file.Missing);
    }

    [Fact]
    public void The_advice_keeps_the_codes_that_were_given() => Assert.EndsWith(
        "add --missing -99.99,-999.", Error("r\n0.1\n-99.99\n-999", request => Log(request) with { Missing = new(["-99.99"]) }));

    [Fact]
    public void A_symbol_that_moves_absolutely_has_codes_too() =>
        Assert.Contains("looks like a code", Error("date,CL\n2020-04-17,18\n2020-04-20,-999", request => request with { Known = ["CL"], Absolute = ["CL"] }));

    [Fact]
    public void A_price_of_nines_among_its_like_is_a_price() => Assert.Equal("A 9950, A 9999, A 9980", Prices(Open("A\n9950\n9999\n9980")));

    [Fact]
    public void A_code_is_known_under_a_decimal_comma() =>
        Assert.Equal("A 1.5, A 2.5", Prices(Open("date;A\n2024-03-13;1,5\n2024-03-14;-99,99\n2024-03-15;2,5", request => request with { Missing = new(["-99.99"]) })));

    [Fact]
    public void A_column_that_is_mostly_a_word_for_missing_is_still_read() => Assert.Equal(
        "A 1, A 2, A 3, B 4",
        Prices(Open("date,A,B\n2024-03-13,1,closed\n2024-03-14,2,closed\n2024-03-15,3,4", request => request with { Missing = new(["Closed"]) })));

    [Fact]
    public void Only_the_rows_that_are_kept_are_checked_and_counted()
    {
        var file = Open("date,A,B\n2024-03-12,-99.99,\n2024-03-13,1,\n2024-03-14,-1,1\n2024-03-15,,-1", request => request with { Returns = ReturnKind.Percent, Last = 2 });
        Assert.Equal(3, file.Count);
        Assert.Equal(1, file.Missing);
    }

    [Fact]
    public void Simple_returns_in_percent_are_named_and_then_read()
    {
        const string Text = "date,A\n1987-10-16,-4.75\n1987-10-19,-17.44";
        Assert.EndsWith("use --returns simple-percent.", Error(Text, request => request with { Returns = ReturnKind.Simple }));
        Assert.Equal(100 * 0.9525 * 0.8256, Open(Text, request => request with { Returns = ReturnKind.SimplePercent }).Ticks().Last().Price, 1e-10);
    }

    [GeneratedRegex(@"add --missing (.*)\.$")]
    private static partial Regex Advice();
}
