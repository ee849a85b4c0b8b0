using System.Text.Json;
using StreamRisk.Contracts;
using StreamRisk.Monitor.Http;

namespace StreamRisk.Tests.Monitor.Http;

/// <summary>
/// By Black and Scholes, the call is worth 7.9656. At a volatility of 30% it is 11.9235. With the share at 90 these are 3.5891 and 7.0129,
/// and with the share at 80 and a volatility of 25% it is 2.2656.
/// </summary>
public class DerivedApiTests(DerivedMonitor desk) : IClassFixture<DerivedMonitor>
{
    private const double Cents = 0.02;

    [Theory]
    [InlineData(""" "book": "call", "volatility": 0.5 """, 1192.35 - 796.56)]
    [InlineData(""" "book": "call", "shifts": { "VOL": 0.1 }, "shocks": { "A": -0.1 } """, 701.29 - 796.56)]
    [InlineData(""" "book": "call", "from": "2021-01-03", "to": "2021-01-04" """, 226.56 - 796.56)]
    [InlineData(""" "book": "bill", "shifts": { "flat": 0.01 } """, -9950.17)]
    [InlineData(""" "book": "bill", "from": "2021-01-03", "to": "2021-01-04" """, 10_050.17)]
    public void A_stress_test_revalues_in_full(string fields, double pnl) => Assert.Equal(pnl, desk.Answer<StressResult>("stress", $"{{{fields}}}").Pnl!.Value, Cents);

    [Fact]
    public void A_standing_replay_is_in_the_forecast() =>
        Assert.Equal(226.56 - 796.56, desk.Process.Get<Forecast[]>("/api/forecasts?book=call")[0].Stresses![0].Pnl!.Value, Cents);

    [Fact]
    public void The_grid_has_a_row_for_each_price_and_a_column_for_each_volatility()
    {
        var grid = desk.Answer<GridAnswer>("grid", """{"book":"call","prices":[-0.1,0],"volatilities":[0,0.5]}""");
        Assert.Equal([358.91 - 796.56, 701.29 - 796.56, 0, 1192.35 - 796.56], grid.Pnl.SelectMany(row => row), (a, b) => Math.Abs(a!.Value - b!.Value) < Cents);
    }

    [Fact]
    public void The_grid_shocks_each_underlying_and_no_rate_that_only_converts()
    {
        var grid = desk.Answer<GridAnswer>("grid", """{"book":"two-calls","prices":[-0.1],"volatilities":[0.5]}""");
        Assert.Equal(["A", "B"], grid.Symbols);
        Assert.Equal(2 * (701.29 - 796.56), grid.Pnl[0][0]!.Value, Cents);
    }

    [Fact]
    public void The_grid_of_one_underlying_leaves_the_options_on_others_as_they_are() => Assert.Equal(
        701.29 - 796.56, desk.Answer<GridAnswer>("grid", """{"book":"two-calls","underlying":"B","prices":[-0.1],"volatilities":[0.5]}""").Pnl[0][0]!.Value, Cents);

    [Theory]
    [InlineData(2000, 9, 5)]
    [InlineData(5000, 5, 3)]
    [InlineData(10_000, 3, 3)]
    public void The_usual_grid_is_coarser_for_a_book_of_very_many_options(int options, int prices, int volatilities)
    {
        var axes = GridQuestions.AxesOf(new("book"), options);
        Assert.Equal((prices, volatilities), (axes.Prices.Count, axes.Volatilities.Count));
    }

    [Fact]
    public void A_what_if_takes_an_OCC_symbol_that_no_book_holds()
    {
        // By put-call parity at a rate of 0, a call less a put at the money is the share itself.
        var after = desk.Answer<WhatIfAnswer>("what-if", """{"book":"call","trades":{"A 220104P00100000":-1}}""").After;
        Assert.Equal(10_000, after.Greeks!.Delta, Cents);
        Assert.Equal(0, after.Greeks.Vega, Cents);
    }

    [Theory]
    [InlineData("hedged", "its position in A would be tested without the options on it")]
    [InlineData("bill", "more than a tenth of its risk")]
    public void A_book_that_lives_on_options_or_bonds_has_no_backtest(string book, string cause)
    {
        var backtest = desk.Process.Get<BacktestView>($"/api/backtest?book={book}");
        Assert.Contains(cause, backtest.Refusal);
        Assert.Empty(backtest.Periods);
    }

    [Fact]
    public void A_small_bond_is_left_out_of_the_backtest_which_says_so()
    {
        var backtest = desk.Process.Get<BacktestView>("/api/backtest?book=mostly-shares");
        Assert.Equal(("BILL", true), (Assert.Single(backtest.LeftOut), backtest.LeavesOutDerived));
        Assert.Equal(-200_000, backtest.Periods[^1].Pnl, Cents);
    }

    [Theory]
    [InlineData("what-if", """ "trades": { "VOL": 1 } """, "trades.VOL: this is a volatility, which cannot be held")]
    [InlineData("what-if", """ "trades": { "Z 220104P00100000": 1 } """, "trades.Z 220104P00100000: this is not a symbol")]
    [InlineData("what-if", """ "trades": { "A 200104P00100000": 1 } """, "trades.A 200104P00100000: this ended on 2020-01-03")]
    [InlineData("stress", """ "shifts": { "A": 0.01 } """, "shifts.A: this is a price")]
    [InlineData("stress", """ "shifts": { "RATE": 0.25 } """, "shifts.RATE: a decimal of at most 0.2")]
    [InlineData("stress", """ "shifts": { "VOL": 0.1 }, "shocks": { "VOL": 0.1 } """, "shifts.VOL: it has a shock too")]
    [InlineData("stress", """ "shocks": { "flat": 0.01 } """, "shocks.flat: this is a curve")]
    [InlineData("stress", """ "volatility": 50 """, "volatility: a simple return")]
    [InlineData("stress", """ "volatility": 0.5, "conditional": true """, "shocks: a conditional test needs")]
    [InlineData("stress", """ "from": "2021-01-03" """, "to: it is missing")]
    [InlineData("stress", """ "from": "3/1/2021", "to": "2021-01-04" """, "from: a date")]
    [InlineData("stress", """ "from": "0001-01-01", "to": "9999-12-31" """, "from: 0001-01-01 to 9999-12-31 is not within the history")]
    [InlineData("stress", """ "from": "2021-01-03", "to": "2021-01-04", "volatility": 0.5 """, "from: a replay moves every symbol")]
    [InlineData("grid", """ "underlying": "B" """, "underlying: the book has no position in this")]
    [InlineData("grid", """ "prices": [-5] """, "prices: a simple return")]
    [InlineData("grid", """ "prices": [] """, "prices: at least one")]
    [InlineData("grid", """ "prices": [0,0,0,0,0,0,0,0,0], "volatilities": [0,0,0,0,0,0,0,0,0,0,0,0,0,0] """, "prices: prices and volatilities make more than 125 cells")]
    public void A_bad_request_is_told_its_field_and_its_fault(string route, string fields, string detail)
    {
        var (status, body) = desk.Process.Post($"/api/{route}", $$"""{ "book": "call", {{fields}} }""");
        Assert.Equal(400, (int)status);
        Assert.StartsWith(detail, body.GetProperty("detail").GetString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("stress", "StressRequest", "StressResult")]
    [InlineData("grid", "GridRequest", "GridAnswer")]
    public void The_OpenAPI_document_describes_the_route(string route, string request, string answer)
    {
        var post = desk.Process.Get<JsonElement>("/openapi/v1.json").GetProperty("paths").GetProperty($"/api/{route}").GetProperty("post").ToString();
        Assert.All([request, answer], word => Assert.Contains(word, post));
    }
}
