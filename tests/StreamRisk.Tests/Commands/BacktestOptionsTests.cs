using StreamRisk.Tests.Studies.Backtesting;
using StreamRisk.Tests.Support;
using static System.FormattableString;
using static StreamRisk.Tests.Studies.Backtesting.BacktestFolder;

namespace StreamRisk.Tests.Commands;

public sealed class BacktestOptionsTests : IDisposable
{
    private const string Call = "A     210618C00100000";
    private const string Shares = "symbols: [A]\nbar: 1d\nmodel: hs\nbooks: { shares: { positions: { A: 1 } } }\n";

    private const string Bonds = """
        symbols: [A, Y2, Y10]
        bar: 1d
        model: hs
        instruments:
          Y2: { type: rate, unit: percent }
          Y10: { type: rate, unit: percent }
          NOTE: { type: bond, curve: ust, coupon: 0.04, maturity: 2030-05-15 }
        curves:
          ust: { quotes: zero, tenors: { 2Y: Y2, 10Y: Y10 } }
        books: {}
        """;

    private readonly BacktestFolder folder = new(days: 120);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_quotes_of_a_chain_change_nothing_for_a_book_of_shares()
    {
        Assert.Equal(0, Run(Shares).Status);
        var plain = File.ReadAllText(folder["var_es_timeseries.csv"]);
        WriteChain();
        Assert.Equal(0, Run(Shares).Status);
        Assert.Equal(plain, File.ReadAllText(folder["var_es_timeseries.csv"]));
    }

    [Fact]
    public void A_quoted_option_earns_the_change_of_its_middle_from_the_first_bar_after_the_training()
    {
        WriteChain();
        var result = Run(Shares, $"{Day(5)},calls,{Call},-2,,");
        Assert.True(result.Status == 0, result.Error);
        var rows = folder.Csv("var_es_timeseries.csv").FindAll(row => row["book"] == "calls" && row["confidence"] == "0.99");
        Assert.Equal(Enumerable.Range(61, 59).Select(Day), rows.Select(row => row["time"][..10]));
        Assert.All(rows, (row, index) => Assert.Equal(-2 * 100 * (Bid(61 + index) - Bid(60 + index)), Number(row["pnl"]), 1e-6));
    }

    [Fact]
    public void The_manifest_has_the_terms_of_an_OCC_symbol_of_the_table()
    {
        WriteChain();
        var result = Run(Shares, $"{Day(5)},calls,A210618C00100000,1,0,");
        Assert.True(result.Status == 0, result.Error);
        var terms = folder.Json("manifest.json")["settings"]!["universes"]![0]!["instruments"]![Call]!;
        Assert.Equal(("call", 100, "2021-06-18"), ((string?)terms["right"], (int?)terms["strike"], (string?)terms["expiry"]));
        Assert.Equal(0, Cli.Run("verify", folder.Out).Status);
    }

    [Fact]
    public void An_option_that_has_neither_quotes_nor_a_volatility_is_warned_of() =>
        Assert.Contains("it has no quotes of options", Run(Shares, $"{Day(5)},calls,{Call},1,,").Error);

    [Fact]
    public void A_curve_that_lacks_all_its_tenors_is_refused_and_one_that_lacks_some_is_not()
    {
        var refused = Run(Bonds, $"{Day(5)},rates,NOTE,1000,,");
        Assert.Equal(2, refused.Status);
        Assert.Contains("there are no prices of Y2, Y10", refused.Error);

        File.WriteAllLines(folder.Prices, Walk(120).Select((prices, day) => Invariant($"{Day(day)},{prices[0]},{prices[2] / 5}")).Prepend("date,A,Y10"));
        var warned = Run(Bonds, $"{Day(5)},rates,NOTE,1000,,", $"{Day(5)},shares,A,1,,");
        Assert.True(warned.Status == 0, warned.Error);
        Assert.Contains("there are no prices of Y2,", warned.Error);
    }

    [Theory]
    [InlineData("Z     210618C00100000,1,,", "is an option on Z, which is not among the symbols")]
    [InlineData("Y2,1,,", "Y2 is a rate or a volatility, which cannot be held")]
    [InlineData($"{Call},1,-2,", "column price: the premium of an option is expected, which is not below zero")]
    [InlineData($"{Call},0,,perhaps", "is neither true nor false")]
    [InlineData("A,0,,true", "A is no option, so it cannot be exercised")]
    public void A_row_that_cannot_be_held_is_refused(string row, string message) => Assert.Contains(message, Run(Bonds, $"{Day(5)},b,{row}").Error);

    [Fact]
    public void Two_spellings_of_an_OCC_symbol_are_one_position() =>
        Assert.Contains("has another position", Run(Shares, $"{Day(5)},b,{Call},1,,", $"{Day(5)},b,A210618C00100000,2,,").Error);

    private static double Bid(int day) => 24 + day % 3 * 0.25;

    private void WriteChain() => File.WriteAllLines(folder.Prices, Walk(120)
        .SelectMany((prices, day) => "CP".Select(right => Invariant($"{Day(day)},2021-06-18,{right},100,{Bid(day)},{Bid(day) + 0.5},{prices[0]}")))
        .Prepend("date,expiry,type,strike,bid,ask,underlying"));

    private CliResult Run(string config, params string[] rows)
    {
        string[] table = rows.Length == 0 ? [] : ["--positions", folder.Temp.Write("p.csv", $"time,book,symbol,quantity,price,exercised\n{string.Join('\n', rows)}\n")];
        return folder.Run(["--config", folder.Temp.Write("c.yaml", config), "--train", "60", .. table]);
    }
}
