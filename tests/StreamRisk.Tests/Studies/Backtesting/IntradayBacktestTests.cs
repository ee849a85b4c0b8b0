using System.Globalization;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Tests.Monitor;
using StreamRisk.Tests.Support;
using static System.FormattableString;

namespace StreamRisk.Tests.Studies.Backtesting;

public sealed class IntradayBacktestTests(ITestOutputHelper log) : IDisposable
{
    private const string Series = "intraday_timeseries.csv";
    private const string Desk = """
        symbols: [A]
        bar: 1d
        calendar: XNYS
        confidence: [0.99]
        model: { name: dcc, scenarios: 1024 }
        books: { long: { positions: { A: 100 } } }
        """;

    private static readonly TimeZoneInfo NewYork = TimeZoneInfo.FindSystemTimeZoneById("America/New_York");

    private readonly BacktestFolder folder = new();
    private readonly Dictionary<string, double> prices = [];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Each_hour_and_the_close_is_scored_to_the_same_hour_of_the_next_trading_day()
    {
        Backtest($"{Desk}\nintraday: 1h", "--models", "dcc,ewma");
        var rows = folder.Csv(Series);
        Assert.Equal("asOf,book,model,confidence,var,es,pnl,breach", File.ReadLines(folder[Series]).First());
        Assert.Equal(["dcc", "ewma", "standing"], rows.Select(row => row["model"]).Distinct());
        Assert.All(rows, row => Assert.Equal(-BacktestFolder.Number(row["pnl"]) > BacktestFolder.Number(row["var"]) ? "1" : "0", row["breach"]));

        // Over a weekend on which the clocks change; over Thanksgiving; and to the close of the half day after it.
        (string From, string To)[] periods =
        [
            ("2023-11-03T15:00:00Z", "2023-11-06T16:00:00Z"),
            ("2023-11-03T20:00:00Z", "2023-11-06T21:00:00Z"),
            ("2023-11-22T16:00:00Z", "2023-11-24T16:00:00Z"),
            ("2023-11-22T20:00:00Z", "2023-11-24T18:00:00Z"),
        ];
        Assert.All(periods, period => Assert.Equal(
            [.. Enumerable.Repeat(Math.Round(100 * (prices[period.To] - prices[period.From]), 6), 3)],
            rows.Where(row => row["asOf"] == period.From).Select(row => Math.Round(BacktestFolder.Number(row["pnl"]), 6))));
    }

    [Fact]
    public void The_closes_row_is_the_bar_forecast_and_its_standing_row_that_of_off()
    {
        List<string> Closes(string model) => [.. folder.Csv(Series).Where(row => row["model"] == model && IsClose(row["asOf"])).Select(row => row["var"])];
        List<string> Bars() => [.. folder.Csv("var_es_timeseries.csv").Select(row => row["var"])];

        Backtest($"{Desk}\nintraday: 1h");
        var standing = Closes("standing");
        Assert.Equal(Bars(), Closes("dcc"));
        Backtest($"{Desk}\nintraday: off");
        Assert.Equal(Bars(), standing);
    }

    [Theory]
    [InlineData("")]
    [InlineData("intraday: off")]
    public void Without_a_step_in_its_configuration_a_backtest_writes_no_more_than_the_closes(string setting)
    {
        Backtest($"{Desk}\n{setting}", "--forecasts");
        Assert.False(File.Exists(folder[Series]));
        Assert.All(File.ReadLines(folder["forecasts.jsonl"]), line => Assert.Contains("\"kind\":\"bar\"", line));
    }

    [Theory]
    [InlineData("bar: 1m\nintraday: 5m", "line 4, intraday: this is for daily bars")]
    [InlineData("bar: 1d\nintraday: 2d", "1s to 12h, or off")]
    [InlineData("bar: 1d\nintraday: 1500ms", "whole number of seconds")]
    public void A_step_that_cannot_be_taken_is_refused(string settings, string message)
    {
        var result = folder.Run("--config", folder.Temp.Write("desk.yaml", $"symbols: [A]\nbooks: {{}}\n{settings}"));
        Assert.Equal(2, result.Status);
        Assert.Contains(message, result.Error);
    }

    /// <summary>The short form takes two books and a cheaper fit. A gain of half the manual's would mean that something has broken.</summary>
    [Fact]
    public void On_hourly_US_stocks_it_has_less_loss_than_the_last_closes_forecast()
    {
        List<string> books = ["equal: AAPL 1, AIG 1, BAC 1, IBM 1, SPY 1", "SPY: SPY 1"];
        books.AddRange(Scenario.Long ? ["short: SPY -1", "AAPL: AAPL 1", "AIG: AIG 1", "BAC: BAC 1", "IBM: IBM 1", "pair: IBM 1, SPY -1"] : []);
        var config = folder.Temp.Write("desk.yaml", $$"""
            symbols: [AAPL, AIG, BAC, IBM, SPY]
            bar: 1d
            calendar: XNYS
            intraday: 1h
            confidence: [0.95, 0.99]
            model: { {{(Scenario.Long ? "" : "estimation: mle, scenarios: 1024, refitEvery: 250")}} }
            books: { {{string.Join(", ", books.Select(Rebalanced))}} }
            """);
        var run = Cli.Run("backtest", Repository.Shared("data/us-hourly-adjusted-1998-2021.csv.gz"), "--out", folder.Out, "--train", "1000", "--config", config);
        Assert.True(run.Status == 0, run.Error);

        var found = folder.Csv(Series).GroupBy(row => (Book: row["book"], Confidence: row["confidence"])).ToDictionary(rows => rows.Key, Summarise);
        Assert.All(
            new Dictionary<(string, string), double> { [("equal", "0.99")] = 0.04, [("equal", "0.95")] = 0.015, [("SPY", "0.99")] = 0.03, [("SPY", "0.95")] = 0.015 },
            least => Assert.InRange(found[least.Key].Gain, least.Value, 1));
        Assert.All(found[("equal", "0.99")].ByHour.Concat(found[("SPY", "0.99")].ByHour), rate => Assert.InRange(rate, 0.007, Scenario.Long ? 0.014 : 0.02));
    }

    private static string Rebalanced(string book)
    {
        var parts = book.Split(": ");
        var positions = parts[1].Split(", ").Select(position => position.Replace(" ", ": ", StringComparison.Ordinal));
        return $"{parts[0]}: {{ rebalanced: true, positions: {{ {string.Join(", ", positions)} }} }}";
    }

    private (double Gain, double[] ByHour) Summarise(IGrouping<(string Book, string Confidence), Dictionary<string, string>> rows)
    {
        static double Gain(IEnumerable<Dictionary<string, string>> some) =>
            1 - some.Where(row => row["model"] != "standing").Average(Pinball) / some.Where(row => row["model"] == "standing").Average(Pinball);

        var hours = rows.GroupBy(row => Local(row["asOf"]).Hour).OrderBy(hour => hour.Key).ToList();
        double[] rates = [.. hours.Select(hour => hour.Where(row => row["model"] != "standing").Average(row => BacktestFolder.Number(row["breach"])))];
        log.WriteLine(Invariant($"{rows.Key}: {Gain(rows):P1} less loss, {Gain(hours[^1]):P1} at the closes; breaches {rates.Min():P2} to {rates.Max():P2} by hour"));
        return (Gain(rows), rates);
    }

    private static double Pinball(Dictionary<string, string> row) =>
        (1 - BacktestFolder.Number(row["confidence"]) - BacktestFolder.Number(row["breach"])) * (BacktestFolder.Number(row["pnl"]) + BacktestFolder.Number(row["var"]));

    private static DateTime Local(string time) => TimeZoneInfo.ConvertTime(DateTimeOffset.Parse(time, CultureInfo.InvariantCulture), NewYork).DateTime;

    private static bool IsClose(string time) => Local(time).Hour == 16 || time == "2023-11-24T18:00:00Z";

    /// <summary>On a price at each full hour of each weekday. The calendar passes over those at which the market is closed.</summary>
    private void Backtest(string config, params string[] args)
    {
        var random = new Rng(5);
        var price = 100.0;
        var days = Enumerable.Range(0, 480).Select(day => new DateTime(2022, 8, 15).AddDays(day)).Where(date => date.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday));
        foreach (var time in days.SelectMany(date => Enumerable.Range(10, 7).Select(hour => TimeZoneInfo.ConvertTimeToUtc(date.AddHours(hour), NewYork))))
        {
            prices[Invariant($"{time:s}Z")] = price = Math.Round(price * Math.Exp(0.004 * random.NextNormal()), 4);
        }

        File.WriteAllLines(folder.Prices, prices.Select(row => Invariant($"{row.Key},{row.Value}")).Prepend("time,A"));
        folder.Succeed(["--config", folder.Temp.Write("desk.yaml", config), "--train", "260", .. args]);
    }
}
