using System.Text.Json;
using System.Text.Json.Nodes;
using StreamRisk.Configuration;
using StreamRisk.Contracts;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Files;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.Studies.Backtesting.Plans;
using StreamRisk.Tests.Monitor;
using StreamRisk.Tests.Studies.Backtesting;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.MarketData.Files;

/// <summary>Files as users exported them. The right results are those that were worked out for each, or those of a clean twin.</summary>
public class SharedCasesTests
{
    [Theory]
    [InlineData("bloomberg-date-per-ticker/bdh-c.csv")]
    [InlineData("bloomberg-date-per-ticker/bdh-e.csv")]
    [InlineData("xlsx-refused/bbg2.xlsx")]
    [InlineData("utc-daily-stamps/wide-utc.csv")]
    public void Two_markets_are_joined_on_their_dates(string name)
    {
        static IEnumerable<(string, DateTime, double)> Closes(PriceFile file) =>
            file.Ticks().Select(tick => (file.Symbols[tick.Symbol][..3], tick.Time, tick.Price)).Order();
        var aligned = PriceFile.Open(new(Case(name.StartsWith('x') ? "utc-daily-stamps/aligned.csv" : $"{Path.GetDirectoryName(name)}/aligned.csv")));
        var file = PriceFile.Open(new(Case(name)));
        Assert.Empty(Closes(aligned).Except(Closes(file)));
        Assert.Equal(aligned.Last, file.Last);
    }

    [Theory]
    [InlineData("utc-daily-stamps/wide-utc.csv", "utc-daily-stamps/aligned.csv", "utc-daily-stamps/wide-utc24x7.yaml")]
    [InlineData("daily-midnight-stamps/alpaca.csv", "daily-midnight-stamps/date.csv", "daily-midnight-stamps/risk.yaml")]
    [InlineData("daily-midnight-stamps/epoch.csv", "daily-midnight-stamps/date.csv", "daily-midnight-stamps/risk.yaml")]
    public void Stamped_daily_bars_give_the_forecasts_of_dated_ones(string stamped, string dated, string config)
    {
        string Forecasts(string name) => JsonSerializer.Serialize(Forecasting.Of(new(new(Case(name))) { Config = Case(config), Models = ["hs"] }), Wire.Json);
        Assert.Equal(Forecasts(dated), Forecasts(stamped));
    }

    [Theory]
    [InlineData("daily-midnight-stamps/history.yaml", "AAA: 83 bars used, from 86 prices; 3 dropped: 3 outside the sessions of XNYS.")]
    [InlineData("closing-auction/history.yaml", "AAA: 42 bars used, from 42 prices; none dropped.")]
    [InlineData("utc-daily-stamps/ibe-h.yaml", "from 676 prices")]
    [InlineData("weekly-history-as-daily/daily.yaml", "none dropped")]
    [InlineData("xlsx-refused/x.yaml", "AAPL: 300 bars used")]
    [InlineData("xlsx-refused/x4.yaml", "IBE SM Equity: ")]
    public void A_history_gives_its_bars(string config, string use) =>
        Assert.Contains(use, Load(config).Universes[0].TryHistory(TextWriter.Null, DateTime.MaxValue)!.Symbols[0].Describe());

    [Fact]
    public void A_London_day_closes_at_its_auction()
    {
        var request = new BacktestRequest(new(Case("closing-auction/ticks.csv"))) { Config = Case("closing-auction/risk.yaml") };
        Assert.Equal(101.5, Forecasting.Of(request)[^1].Value);
    }

    [Fact]
    public void The_monitor_counts_the_bars_and_the_unused_prices_of_a_stamped_history()
    {
        using var monitor = MonitorProcess.Run(Case("daily-midnight-stamps/history.yaml"));
        Wait.Until(() => monitor.Log.Contains("stamped starts from", StringComparison.Ordinal), "the history to be read");
        Assert.Contains("stamped starts from 83 bars of history. 3 of its prices were not used.", monitor.Log);
    }

    [Fact]
    public void A_weekly_history_is_no_daily_one()
    {
        var result = Cli.Run("check", "--config", Case("weekly-history-as-daily/weekly.yaml"));
        Assert.Equal(2, result.Status);
        Assert.Contains("as weekly ones are, so it is coarser than the bars", result.Error);
    }

    [Theory]
    [InlineData("broker-position-exports/p-schwab.yaml", "", "AAPL 1200, MSFT 50.5")]
    [InlineData("broker-position-exports/p3.yaml", "", "AAPL 1200, MSFT 50.5")]
    [InlineData("broker-position-exports/p-fidelity.yaml", "", "AAPL 10, MSFT 2.125")]
    [InlineData("ibkr-summary-and-lots/risk.yaml", "", "AAPL 100, MSFT 50")]
    [InlineData("positions-xlsx-one-row/risk.yaml", "", "AAA 100")]
    [InlineData("positions-table-forms/risk.yaml", "brackets.csv", "AAA 12000, BBB -2500")]
    [InlineData("positions-table-forms/risk.yaml", "comment.csv", "AAA 12000")]
    [InlineData("positions-table-forms/risk.yaml", "decimal-comma.csv", "AAA 12000, BBB 1250.5")]
    [InlineData("positions-table-forms/risk.yaml", "sep.csv", "AAA 12000")]
    [InlineData("positions-table-forms/risk.yaml", "thousands.csv", "AAA 12000, BBB -2500")]
    [InlineData("positions-table-forms/risk.yaml", "title.csv", "AAA 12000")]
    [InlineData("positions-table-forms/risk.yaml", "total.csv", "AAA 12000, BBB -2500")]
    public void A_statement_gives_its_positions(string config, string table, string held) => Assert.Equal(
        held,
        string.Join(", ", Load(config, table).Universes[0].Settings.Books[0].Positions.Select(position => FormattableString.Invariant($"{position.Key} {position.Value}"))));

    [Fact]
    public void An_empty_file_of_positions_is_an_error() =>
        Assert.Contains("the file is empty", Assert.Throws<InputException>(() => Load("positions-file-empty/risk.yaml")).Message);

    [Fact]
    public void A_position_in_yen_is_converted()
    {
        var request = new BacktestRequest(new(Case("positions-currency-ignored/global.csv"))) { Config = Case("positions-currency-ignored/ccy.yaml"), Train = 260 };
        Assert.Equal(4370, Forecasting.Of(request)[^1].Contributions.Single(part => part.Symbol == "T4063").Exposure, 0.5);
    }

    [Fact]
    public void Frenchs_code_is_refused_until_it_is_declared()
    {
        var request = new FileRequest(Case("french-percent-and-missing/ind49-first.csv")) { Returns = ReturnKind.SimplePercent, Columns = ["Soda"] };
        Assert.EndsWith("add --missing -99.99.", Assert.Throws<InputException>(() => PriceFile.Open(request)).Message);
        Assert.Equal(new DateTime(1963, 7, 1), PriceFile.Open(request with { Missing = new(["-99.99"]) }).First);
    }

    [Fact]
    public void Frenchs_crash_of_1987_loses_what_the_file_says()
    {
        var file = new FileRequest(Case("french-percent-and-missing/ff-1985-88.csv")) { Returns = ReturnKind.SimplePercent, Columns = ["Mkt-RF"] };
        Assert.Equal(-0.1744, Forecasting.Of(new(file) { Models = ["hs"] }).Single(forecast => forecast.AsOf == new DateTime(1987, 10, 19)).Pnl!.Value, 1e-9);
    }

    [Fact]
    public void Every_tick_of_MetaTrader_is_a_price()
    {
        var file = PriceFile.Open(new(Case("mt5-one-sided-ticks/mt5ticks.csv")));
        Assert.Equal(989, file.Count);
        Assert.Equal(new DateTime(2013, 1, 1, 22, 35, 13, 494), file.Last);
    }

    [Theory]
    [InlineData("xlsx-refused/plain.xlsx", 2.152, 5e-4)]
    [InlineData("xlsx-refused/bbg1.xlsx", 1.2065, 5e-5)]
    public void A_workbook_is_fitted_in_a_fresh_process(string name, double sigma, double rounding) => Assert.Equal(
        sigma, (double)JsonNode.Parse(Cli.Run("fit", Case(name), "--model", "normal", "--mle", "--json").Out)!["parameters"]!["sigma"]!["mean"]!, rounding);

    [Fact]
    public void A_workbook_is_backtested_without_a_configuration()
    {
        using var folder = new TempFolder();
        var result = Cli.Run("backtest", Case("xlsx-no-config/prices.xlsx"), "--models", "hs", "--train", "260", "--out", folder["out"]);
        Assert.Equal(0, result.Status);
        Assert.Contains("prices of AAA, BBB, CCC", result.Error);
    }

    [Fact]
    public void Ticks_in_billionths_after_a_history_in_points_are_refused_by_name()
    {
        using var folder = new TempFolder();
        var ticks = File.ReadLines(Case("databento-1e-9/dbn.jsonl")).Select(line => JsonNode.Parse(line)!).Select(tick => $"{tick["hd"]!["ts_event"]},{tick["price"]}");
        var file = folder.Write("ticks.csv", string.Join('\n', ticks.Prepend("time,ES")));
        var error = Assert.Throws<InputException>(() => Forecasting.Of(new(new(file)) { Config = Case("databento-1e-9/dba.yaml") }));
        Assert.Contains("The history of ES is on another scale than its ticks: it ends at 5075.5", error.Message);
    }

    private static string Case(string name) => Repository.Shared($"cases/files/{name}");

    private static MonitorSettings Load(string config, string table = "") => ConfigurationFile.Load(Case(config), _ => table);
}
