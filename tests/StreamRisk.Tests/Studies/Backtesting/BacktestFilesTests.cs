using SkiaSharp;
using StreamRisk.Tests.Support;
using static StreamRisk.Tests.Studies.Backtesting.BacktestFolder;

namespace StreamRisk.Tests.Studies.Backtesting;

/// <summary>One backtest of every model, which the tests of <see cref="BacktestFilesTests"/> read.</summary>
public sealed class EveryModel : IDisposable
{
    internal static readonly string[] Arguments =
        ["--models", "default,vine,gas-vine,dcc,ewma,hs", "--train", "330", "--horizons", "1,5", "--forecasts"];

    public EveryModel() => Folder.Succeed(Arguments);

    internal BacktestFolder Folder { get; } = new();

    public void Dispose() => Folder.Dispose();
}

public class BacktestFilesTests(EveryModel run) : IClassFixture<EveryModel>
{
    private readonly BacktestFolder folder = run.Folder;

    [Fact]
    public void The_time_series_has_the_columns_of_the_contract() =>
        Assert.Equal("time,book,model,confidence,var,es,pnl,breach", File.ReadLines(folder["var_es_timeseries.csv"]).First());

    [Fact]
    public void Each_model_is_scored_at_each_confidence_on_each_day_after_the_training()
    {
        var series = folder.Csv("var_es_timeseries.csv").GroupBy(row => (row["book"], row["model"], row["confidence"]), row => row["time"]).ToList();
        Assert.Equal(from model in EveryModel.Arguments[1].Split(',')
                     from level in (string[])["0.95", "0.975", "0.99"]
                     select ("portfolio", model, level), series.Select(rows => rows.Key));
        Assert.All(series, times => Assert.Equal(Enumerable.Range(331, 69).Select(day => $"{Day(day)}T00:00:00Z"), times));
    }

    [Fact]
    public void The_pnl_is_that_of_equal_weights_restored_each_day()
    {
        var prices = Walk(400);
        foreach (var (index, row) in folder.Csv("var_es_timeseries.csv").Take(69).Index())
        {
            Assert.Equal(prices[331 + index].Zip(prices[330 + index], (now, before) => now / before - 1).Average(), Number(row["pnl"]), 1e-12);
        }
    }

    [Fact]
    public void A_breach_is_a_loss_beyond_the_var() =>
        Assert.All(folder.Csv("var_es_timeseries.csv"), row => Assert.Equal(-Number(row["pnl"]) > Number(row["var"]) ? "1" : "0", row["breach"]));

    [Fact]
    public void Every_model_is_near_the_true_var()
    {
        var truth = 1.644854 * 0.01 * Math.Sqrt(0.36 + 0.64 / 3);
        var models = folder.Csv("var_es_timeseries.csv").Where(row => row["confidence"] == "0.95")
            .GroupBy(row => row["model"], row => Number(row["var"]));
        Assert.All(models, vars => Assert.InRange(vars.Average() / truth, 0.8, 1.2));
    }

    [Fact]
    public void A_longer_horizon_is_scored_on_periods_that_do_not_overlap() => Assert.Equal(
        Enumerable.Range(1, 13).Select(period => $"{Day(330 + 5 * period)}T00:00:00Z"),
        folder.Csv("var_es_timeseries_h5.csv").Where(row => row["model"] == "vine" && row["confidence"] == "0.99").Select(row => row["time"]));

    [Fact]
    public void The_components_add_up_to_the_es_that_was_scored_next()
    {
        var scored = folder.Csv("var_es_timeseries.csv").Where(row => row["model"] == "vine" && row["confidence"] == "0.99");
        var components = folder.Csv("tail_risk_attribution_timeseries.csv").Where(row => row["model"] == "vine").GroupBy(row => row["time"]).ToList();
        Assert.Equal(70, components.Count);
        Assert.All(scored.Zip(components), bar => Assert.Equal(Number(bar.First["es"]), bar.Second.Sum(row => Number(row["component_es"])), 1e-12));
    }

    [Fact]
    public void The_attribution_is_at_the_last_bar() =>
        Assert.Equal(Enumerable.Repeat($"{Day(399)}T00:00:00Z", 6 * 3), folder.Csv("tail_risk_attribution.csv").Select(row => row["time"]));

    [Theory]
    [InlineData("vine_model_card_static.json", false)]
    [InlineData("vine_model_card_gas.json", true)]
    public void A_model_card_gives_the_trees(string name, bool dynamic)
    {
        var vine = folder.Json(name)["cards"]![0]!["vine"]!;
        Assert.Equal((dynamic, 2), ((bool)vine["dynamic"]!, vine["trees"]![0]!["edges"]!.AsArray().Count));
    }

    [Fact]
    public void Each_pair_of_models_is_compared() => Assert.Equal(15 * 3 * 2, folder.Json("metrics.json")["dieboldMariano"]!.AsArray().Count);

    [Theory]
    [InlineData("var_forecasts.png")]
    [InlineData("breaches.png")]
    public void A_chart_is_a_picture_of_something(string name)
    {
        using var image = SKBitmap.Decode(folder[name]);
        Assert.True(image.Pixels.Distinct().Count() > 100);
    }

    [Fact]
    public void The_report_opens_with_a_verdict_for_each_model()
    {
        var first = File.ReadAllText(folder["report.html"]).Split("<section")[1];
        Assert.All(EveryModel.Arguments[1].Split(','), model => Assert.Matches($"<h3>{model}: (inconclusive|rejected)</h3>", first));
    }

    [Fact]
    public void Basels_zones_are_given_for_the_99_percent_var_of_one_bar_alone() => Assert.All(folder.Csv("backtest_summary.csv"), row =>
    {
        var applies = (row["confidence"], row["horizon"]) == ("0.99", "1");
        Assert.Equal((applies, applies), (row["traffic_light"] != "", row["traffic_light_last250"] != ""));
    });

    [Fact]
    public void The_report_and_the_metrics_recommend_the_same_model()
    {
        var metrics = folder.Json("metrics.json");
        var model = (string)metrics["recommendation"]!["model"]!;
        Assert.Equal(model, (string)metrics["bookRecommendations"]![0]!["model"]!);
        Assert.Contains($"<h3>Use {model}", File.ReadAllText(folder["report.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public void The_folder_passes_verify() => Assert.Equal(0, Cli.Run("verify", folder.Out, "--input", folder.Prices).Status);

    [Fact]
    public void The_same_seed_gives_the_same_bytes_in_every_file()
    {
        using var again = new BacktestFolder();
        again.Succeed(EveryModel.Arguments);
        Assert.Equal(File.ReadAllText(folder["manifest.json"]), File.ReadAllText(again["manifest.json"]));
    }
}
