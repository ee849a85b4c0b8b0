using StreamRisk.Tests.Studies.Backtesting;
using StreamRisk.Tests.Support;
using static System.FormattableString;
using static StreamRisk.Tests.Studies.Backtesting.BacktestFolder;

namespace StreamRisk.Tests.Commands;

public sealed class BacktestPositionsTests : IDisposable
{
    private readonly BacktestFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Books_that_only_the_table_names_are_reported()
    {
        Run($"{Day(398)},late,B,7", $"{Day(5)},desk/early,A,10");
        Assert.Equal(["desk", "desk/early", "late"], folder.Csv("backtest_summary.csv").Select(row => row["book"]).Distinct());
        Assert.Contains("with the positions of p.csv", File.ReadAllText(folder["report.html"]));
        Assert.Equal("p.csv", (string?)folder.Json("manifest.json")["settings"]!["positions"]!["name"]);
        Assert.Equal(0, Cli.Run("verify", folder.Out).Status);
    }

    [Fact]
    public void A_position_that_is_dated_earns_the_next_days_move()
    {
        Run($"{Day(300)},b,A,-20", $"{Day(5)},b,A,10");
        var prices = Walk(400);
        var rows = folder.Csv("var_es_timeseries.csv");
        double Pnl(int day) => Number(rows.First(row => row["time"].StartsWith(Day(day), StringComparison.Ordinal))["pnl"]);
        Assert.Equal(10 * (prices[300][0] - prices[299][0]), Pnl(300), 1e-4);
        Assert.Equal(-20 * (prices[301][0] - prices[300][0]), Pnl(301), 1e-4);
    }

    [Fact]
    public void A_book_that_changes_every_day_is_scored_on_what_it_held_against_the_VaR_of_that()
    {
        static int Held(int day, int symbol) => 10 * ((day * (symbol + 2) + symbol) % 7 - 3);
        Run([.. from day in Enumerable.Range(240, 160).Reverse() from symbol in Enumerable.Range(0, 3) select $"{Day(day)},b,{"ABC"[symbol]},{Held(day, symbol)}"]);

        var prices = Walk(400);
        double Gain(int held, int moved) =>
            Enumerable.Range(0, 3).Sum(symbol => Held(held, symbol) * prices[held][symbol] * (prices[moved][symbol] / prices[moved - 1][symbol] - 1));
        var rows = folder.Csv("var_es_timeseries.csv").FindAll(row => row["confidence"] == "0.99");
        Assert.Equal(Enumerable.Range(251, 149).Select(Day), rows.Select(row => row["time"][..10]));
        Assert.All(rows, (row, index) =>
        {
            var held = 250 + index;
            var losses = Enumerable.Range(held - 249, 250).Select(moved => -Gain(held, moved)).Order().ToList();
            Assert.Equal(Gain(held, held + 1), Number(row["pnl"]), 1e-6);
            Assert.Equal(0.49 * losses[246] + 0.51 * losses[247], Number(row["var"]), 1e-3);
        });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_currency_column_of_a_positions_file_converts_the_PnL(bool dated)
    {
        var prices = Walk(400);
        File.WriteAllLines(folder.Prices, ["date,SAP,VOD,EURUSD,GBPUSD", .. prices.Select((row, day) => Invariant($"{Day(day)},{row[0]},{row[0]},{row[1] / 50},{row[2] / 16}"))]);
        var held = folder.Temp.Write("held.csv", $"time,book,symbol,quantity,currency\n{Day(0)},b,SAP,10,EUR\n{Day(0)},b,VOD,-2000,GBp\n");
        var books = dated ? "{}" : "{ b: { positions: held.csv } }";
        var config = folder.Temp.Write("c.yaml", $"symbols: [SAP, VOD, EURUSD, GBPUSD]\nbar: 1d\nmodel: hs\nbooks: {books}\n");
        string[] table = dated ? ["--positions", held] : [];
        folder.Succeed(["--config", config, "--train", "250", .. table]);

        double Dollars(int day) => 10 * prices[day][0] * prices[day][1] / 50 - 20 * prices[day][0] * prices[day][2] / 16;
        Assert.Equal(Dollars(399) - Dollars(398), Number(folder.Csv("var_es_timeseries.csv")[^1]["pnl"]), 1e-6);
    }

    [Fact]
    public void Positions_need_a_configuration()
    {
        var result = folder.Run("--positions", "p.csv");
        Assert.Equal(2, result.Status);
        Assert.Contains("--positions needs --config", result.Error);
    }

    private void Run(params string[] rows) => folder.Succeed(
        "--config", folder.Temp.Write("c.yaml", "symbols: [A, B, C]\nbar: 1d\nmodel: hs\nbooks: {}\n"),
        "--positions", folder.Temp.Write("p.csv", $"time,book,symbol,quantity\n{string.Join('\n', rows)}\n"),
        "--train", "250");
}
