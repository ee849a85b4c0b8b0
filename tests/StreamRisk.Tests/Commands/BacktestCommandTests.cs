using System.Diagnostics;
using System.Text.Json;
using StreamRisk.Contracts;
using StreamRisk.Tests.Studies.Backtesting;
using StreamRisk.Tests.Support;
using static StreamRisk.Tests.Studies.Backtesting.BacktestFolder;

namespace StreamRisk.Tests.Commands;

public sealed class BacktestCommandTests : IDisposable
{
    private readonly BacktestFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Historical_simulation_reproduces_its_published_row()
    {
        var result = Cli.Run(
            "backtest", Repository.Shared("data/etf12-log-returns.csv"), "--out", folder.Out, "--returns", "log", "--columns", "AGG,EEM,EFA,GLD,IEF",
            "--linear", "--train", "1000", "--models", "hs");
        Assert.True(result.Status == 0, result.Error);
        var rows = folder.Csv("backtest_summary.csv").ToDictionary(row => row["confidence"]);
        (string, string, double, double, double) Figures(string level, int digitsOfP) => (
            rows[level]["observations"], rows[level]["breaches"], Math.Round(Number(rows[level]["pinball_loss"]), 7),
            Math.Round(Number(rows[level]["kupiec_p"]), digitsOfP), Math.Round(Number(rows[level]["es_ratio"]), 3));
        Assert.Equal(("4327", "53", 0.0002377, 0.151, 1.129), Figures("0.99", 3));
        Assert.Equal(("4327", "220", 0.0007034, 0.80, 0.992), Figures("0.95", 2));
    }

    [Fact]
    public void A_fall_is_scored_against_the_forecast_of_the_day_before()
    {
        folder.Succeed("--models", "ewma");
        var before = folder.Csv("var_es_timeseries.csv").Last(row => row["time"].StartsWith(Day(300), StringComparison.Ordinal));
        folder.WritePrices(Walk(400).Select((prices, day) => day < 300 ? prices : [.. prices.Select(price => 0.9 * price)]));
        folder.Succeed("--models", "ewma");
        var after = folder.Csv("var_es_timeseries.csv").Last(row => row["time"] == before["time"]);
        Assert.Equal((before["var"], "1"), (after["var"], after["breach"]));
    }

    [Fact]
    public void A_move_of_the_size_of_a_split_is_pointed_out()
    {
        folder.WritePrices(Walk(400).Select((prices, day) => day < 300 ? prices : [prices[0] / 4, prices[1], prices[2]]));
        Assert.Matches($"A moves by -7[456]% on {Day(300)}", folder.Run("--models", "hs").Error);
    }

    [Fact]
    public void A_late_symbol_and_a_repeated_one_give_finite_forecasts_and_a_warning()
    {
        folder.WritePrices(Walk(400).Select((prices, day) => new[] { prices[0], prices[0], day < 320 ? double.NaN : prices[2] }));
        Assert.Contains("left out a position", folder.Run("--models", "default", "--train", "300").Error);
        Assert.Equal(3 * 99, folder.Csv("var_es_timeseries.csv").Count(row => Number(row["var"]) is > 0 and < 0.1));
    }

    [Fact]
    public void A_vine_far_above_historical_simulation_fails_the_scale_check()
    {
        folder.WritePrices(Walk(510, day => day < 500 ? 0.01 * Math.Exp(0.5 * Math.Sin(day / 15.0)) : 0.2).Take(506));
        Assert.Equal(1, folder.Run("--models", "vine", "--train", "501").Status);
        Assert.False((bool)folder.Json("scale_sanity.json")["passed"]!);
    }

    [Fact]
    public void With_a_configuration_the_models_start_cold_and_the_scores_are_of_the_published_forecasts()
    {
        folder.Succeed("--config", Config("desk/long"), "--forecasts");
        var published = File.ReadLines(folder["forecasts.jsonl"]).Select(line => JsonSerializer.Deserialize<Forecast>(line, Wire.Json)!)
            .Where(each => each.Book == "desk").ToList();
        var scored = folder.Csv("var_es_timeseries.csv").Where(row => (row["book"], row["model"], row["confidence"]) == ("desk", "ewma", "0.99"));
        Assert.Equal(400, published.Count);
        Assert.Equal(
            published.Where(each => each.Risk.Count > 0).SkipLast(1).Select(each => each.Risk[^1].Var), scored.Select(row => Number(row["var"])));
    }

    [Fact]
    public void A_configured_history_that_is_the_file_itself_gives_way_to_training()
    {
        Assert.Contains("first 199 returns", folder.Run("--config", Config("long", "history: prices.csv")).Error);
        Assert.All(folder.Csv("backtest_summary.csv"), row => Assert.Equal("200", row["observations"]));
    }

    [Fact]
    public void Books_of_one_name_in_two_universes_are_kept_apart()
    {
        const string Universe = "{ symbols: [A], bar: 1d, model: hs, books: { desk: { positions: { A: 1 } } } }";
        folder.Succeed("--config", folder.Temp.Write("two.yaml", $"universes:\n  one: {Universe}\n  two: {Universe}\n"));
        Assert.Equal(["one:desk", "two:desk"], folder.Csv("backtest_summary.csv").Select(row => row["book"]).Distinct());
    }

    [Fact]
    public void A_books_name_stays_text()
    {
        folder.Succeed("--config", Config("'=1+1<script>'"));
        Assert.Equal("'=1+1<script>", folder.Csv("backtest_summary.csv")[0]["book"]);
        Assert.DoesNotContain("<script>", File.ReadAllText(folder["report.html"]));
    }

    [Theory]
    [InlineData("--train 399", "only 399 returns")]
    [InlineData("--train -1", "--train takes")]
    [InlineData("--columns A,Z", "A, B, C")]
    [InlineData("--models garch", "gas-vine")]
    [InlineData("--last 10", "only 10 returns")]
    [InlineData("--horizons 1,x", "x is not a whole number")]
    public void Bad_input_is_named_and_nothing_is_written(string arguments, string cause)
    {
        var result = folder.Run(arguments.Split(' '));
        Assert.Equal((2, false), (result.Status, Directory.Exists(folder.Out)));
        Assert.Contains(cause, result.Error);
    }

    [Fact]
    public void A_run_that_is_killed_leaves_no_folder_that_passes_verify()
    {
        folder.Succeed("--models", "hs");
        using var run = Process.Start(new ProcessStartInfo(
            "dotnet", [Cli.Assembly, "backtest", folder.Prices, "--out", folder.Out, "--refit-every", "1"])
        { RedirectStandardError = true })!;
        while (run.StandardError.ReadLine() is { } line && !line.StartsWith("Backtesting", StringComparison.Ordinal))
        {
        }

        run.Kill();
        run.WaitForExit();
        var result = Cli.Run("verify", folder.Out);
        Assert.Equal(1, result.Status);
        Assert.Contains("did not finish", result.Out);
    }

    [Theory]
    [InlineData("-")]
    [InlineData("/dev/stdin")]
    public void The_manifest_of_a_piped_file_has_the_hash_of_that_file(string name)
    {
        var piped = Cli.RunProgram(
            Repository.Program("sh"), "-c", """cat "$1" | dotnet "$2" backtest "$3" --out "$4" --models hs""",
            "sh", folder.Prices, Cli.Assembly, name, folder.Out);
        Assert.True(piped.Status == 0, piped.Error);
        Assert.Equal(0, Cli.Run("verify", folder.Out, "--input", folder.Prices).Status);
    }

    [Fact]
    public void Quantities_that_are_valued_at_an_index_of_returns_are_warned_of()
    {
        var walk = BacktestFolder.Walk(100);
        folder.WritePrices(walk.Zip(walk.Skip(1), (before, after) => before.Zip(after, (was, now) => Math.Log(now / was)).ToArray()));
        folder.Succeed("--config", Config("long"), "--returns", "log");
        Assert.Contains("not at real prices", folder.Json("metrics.json")["warnings"]!.ToJsonString());
    }

    [Fact]
    public void Hourly_prices_for_bars_of_a_minute_are_refused()
    {
        var rows = BacktestFolder.Walk(60).Select((prices, hour) => FormattableString.Invariant($"{1_700_002_800 + 3600 * hour},{prices[0]}"));
        File.WriteAllLines(folder.Prices, rows.Prepend("time,A"));
        var config = folder.Temp.Write("minutes.yaml", "{ symbols: [A], bar: 1m, model: hs, books: { long: { positions: { A: 1 } } } }");
        var result = folder.Run("--config", config);
        Assert.Equal(2, result.Status);
        Assert.Contains("always several bars of 1m apart", result.Error);
    }

    private string Config(string book, string more = "") => folder.Temp.Write("config.yaml", $$"""
        universes:
          test:
            symbols: [A, B, C]
            bar: 1d
            model: { name: ewma }
            challengers: [hs]
            {{more}}
            books:
              {{book}}: { positions: { A: 100, B: -50 } }
        """);
}
