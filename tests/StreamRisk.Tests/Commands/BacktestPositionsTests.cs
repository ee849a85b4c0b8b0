using StreamRisk.Tests.Studies.Backtesting;
using StreamRisk.Tests.Support;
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
