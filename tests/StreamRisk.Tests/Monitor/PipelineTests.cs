using System.Net;
using StreamRisk.Contracts;
using StreamRisk.Monitor.Simulation;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Monitor;

public class PipelineTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    public void The_same_ticks_give_the_same_bar_forecasts_through_Kafka_as_through_backtest(int partitions)
    {
        using var scenario = new Scenario(new(partitions), bars: 280);
        using var monitor = MonitorProcess.Run(scenario.Config, "--replay", scenario.File, "--exit");
        Assert.Equal(0, monitor.Exit());
        Assert.Contains("2,520 ticks published, 2,520 read", monitor.Out);

        var folder = Path.Combine(Path.GetDirectoryName(scenario.File)!, "out");
        Assert.Equal(0, Cli.Run("backtest", scenario.File, "--config", scenario.Config, "--models", "default", "--out", folder, "--forecasts").Status);
        scenario.AssertAsOffline(280);
        Assert.Equal(
            File.ReadLines(Path.Combine(folder, "forecasts.jsonl")).Order(StringComparer.Ordinal),
            scenario.Forecasts.Records.Where(record => record.Message.Kind == ForecastKinds.Bar).Select(record => record.Json).Order(StringComparer.Ordinal));
        Assert.All(scenario.Forecasts.Records, record => Assert.Equal(record.Message.Book, record.Key));
    }

    [Fact]
    public void An_empty_partition_stalls_nothing_and_one_that_lags_far_behind_loses_nothing()
    {
        using var scenario = new Scenario(new(tickPartitions: 4), bars: 60);
        foreach (var (symbol, time, price) in scenario.Ticks.OrderBy(tick => tick.Symbol))
        {
            scenario.Broker.Tick(SimulatedMarket.Symbols[symbol], time, price, partition: symbol);
        }

        scenario.Broker.Flush();
        using var monitor = MonitorProcess.Run(scenario.Config);
        scenario.AssertAsOffline(60);
    }

    [Fact]
    public void Input_that_cannot_be_used_is_rejected_with_its_reason_and_the_stream_goes_on()
    {
        using var scenario = new Scenario(new(tickPartitions: 3), bars: 40, idleAfter: "1h");
        var broker = scenario.Broker;
        using var rejects = broker.Tail<Reject>(broker.Rejects);
        using var monitor = MonitorProcess.Run(scenario.Config).Ready();
        Assert.Equal(HttpStatusCode.OK, monitor.StatusOf("/healthz"));
        scenario.Send(0, 20);
        broker.Send(broker.Ticks, "the key", "{oops", partition: 0);
        broker.Send(broker.Ticks, null, [0xFF, 0xFE, 0], partition: 0);
        broker.Send(broker.Ticks, "BANK1", (byte[]?)null, partition: 0);
        broker.Tick("BANK1", Scenario.Start.AddMinutes(3), 48, partition: 0);
        broker.Tick("BANK1", Scenario.Start.AddDays(1), 48, partition: 0);
        broker.Tick("BANK1", DateTime.UtcNow.AddDays(1), 48, partition: 0);
        broker.Tick("OTHER", Scenario.Start, 1, partition: 0);
        scenario.Send(20, 40);
        scenario.AssertAsOffline(38);
        broker.Send(broker.Positions, "b", """{"book":"b","symbol":"BANK1","quantity":"many"}""");
        broker.Send(broker.Actions, "BANK1", """{"symbol":"BANK1","split":4}""");
        broker.Flush();
        Assert.Equal(["BANK1"], scenario.Forecasts.Await(forecast => forecast is { Book: "desk", Incomplete: true }).MissingSymbols);

        Wait.Until(() => rejects.All.Count == 8, "the rejects");
        Assert.Equal([("future", 2), ("late", 1), ("unreadable", 5)], rejects.All.CountBy(reject => reject.Reason).Select(each => (each.Key, each.Value)).Order());
        var (key, _, first) = rejects.Records.Single(record => record.Message.Payload == "{oops");
        Assert.Equal(("the key", broker.Ticks, 0, 60), (key, first.Topic, first.Partition, first.Offset));
        Assert.Equal("//4A", rejects.All.Single(reject => reject.PayloadEncoding == "base64").Payload);
        Wait.Until(() => monitor.Metric("streamrisk_ticks_total") == 364, "the count of ticks");
        Assert.Equal(1, monitor.Metric("""streamrisk_ticks_ignored_total{reason="unknown-symbol"}"""));
        Assert.Equal(0, monitor.Stop());
    }

    [Fact]
    public void Several_topics_in_their_own_formats_feed_one_universe_and_a_split_comes_by_topic()
    {
        using var broker = new TestBroker(tickPartitions: 1);
        using var folder = new TempFolder();
        var vendor = $"{broker.Group}-vendor";
        var yaml = broker.Yaml().Replace(" }]", $" }}, {{ topic: {vendor}, format: finnhub, aliases: {{ \"X:B\": B }} }}]", StringComparison.Ordinal);
        using var forecasts = broker.Tail<Forecast>(broker.Forecasts);
        using var monitor = MonitorProcess.Run(folder.Write("c.yaml", yaml + "universes: { u: { symbols: [A, B], bar: 1d, books: { b: { positions: { A: 1, B: 10 } } } } }")).Ready();
        void Day(int day, double a, double b)
        {
            broker.Tick("A", Scenario.Start.AddDays(day), a);
            broker.Send(vendor, null, $$"""{"type":"trade","data":[{"s":"X:B","p":{{b}},"t":{{new DateTimeOffset(Scenario.Start.AddDays(day)).ToUnixTimeMilliseconds()}}}]}""", partition: 0);
            broker.Flush();
        }

        broker.Send(broker.Actions, "B", """{"symbol":"B","exDate":"2024-03-06","split":4}""");
        Day(0, 5, 100);
        Assert.Equal(1005, forecasts.Await(forecast => forecast.Kind == ForecastKinds.Bar).Value);
        Day(1, 6, 25);
        var second = forecasts.Await(forecast => forecast.Kind == ForecastKinds.Bar && forecast.AsOf > Scenario.Start);
        Assert.Equal((1006, 1), (second.Value, Math.Round(second.Pnl!.Value, 9)));
    }

    [Fact]
    public void A_file_of_dates_fed_without_a_configuration_gives_an_exchanges_daily_bars()
    {
        using var scenario = new Scenario(new(), bars: 0, universes: "universes: { u: { symbols: [A], bar: 1d, calendar: XNYS, books: { b: { positions: { A: 1 } } } } }");
        using var monitor = MonitorProcess.Run(scenario.Config);
        var file = scenario.Write("daily.csv", "date,A\n2024-03-08,100\n2024-03-11,103\n");
        Assert.Equal(0, Cli.Run("feed", file, "--bootstrap", scenario.Broker.Address, "--topic", scenario.Broker.Ticks).Status);
        var second = scenario.Forecasts.Await(forecast => forecast is { Kind: ForecastKinds.Bar, Value: 103 });
        Assert.Equal(new DateTime(2024, 3, 11, 20, 0, 0, DateTimeKind.Utc), second.AsOf);
    }

    [Fact]
    public void A_frozen_symbol_on_a_partition_of_its_own_stops_no_live_bar()
    {
        using var scenario = new Scenario(new(tickPartitions: 2), bars: 0, universes: "universes: { u: { symbols: [A, B], bar: 1s, books: { b: { positions: { A: 1, B: 1 } } } } }");
        using var monitor = MonitorProcess.Run(scenario.Config).Ready();
        var frozen = DateTime.UtcNow;
        Wait.Until(() =>
        {
            scenario.Broker.Tick("A", DateTime.UtcNow, 100, partition: 0);
            scenario.Broker.Tick("B", frozen, 100, partition: 1);
            return scenario.Forecasts.All.Exists(forecast => forecast is { Kind: ForecastKinds.Bar, StaleSymbols: ["B"] });
        }, "bars that list the frozen symbol");
    }

    [Fact]
    public void The_whole_week_of_trades_goes_through_Kafka_and_kcat_reads_the_results()
    {
        var (trades, kcat) = (Repository.Shared("data/us-trades-2013-10-07-to-11.csv.gz"), Repository.Program("kcat"));
        using var monitor = MonitorProcess.Run(Repository.File("docs/examples/us-equities.yaml"), "--replay", trades);
        foreach (var read in (int[])[500_000, 1_000_000, 1_500_000, 2_000_000, 2_500_000])
        {
            Wait.Until(() => monitor.Metric("streamrisk_ticks_total") >= read, $"{read} ticks");
        }

        Wait.Until(() => monitor.Out.Contains("long-short, 99%", StringComparison.Ordinal), "the replay");
        Assert.Equal(2_793_812, monitor.Metric("streamrisk_ticks_total"));
        List<T> Read<T>(string topic) => [.. Cli.RunProgram(kcat, "-C", "-e", "-q", "-b", monitor.Status.GetProperty("bootstrap").GetString()!, "-t", topic).Out
            .Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => System.Text.Json.JsonSerializer.Deserialize<T>(line, Wire.Json)!)];

        var (forecasts, breaches, rejects) = (Read<Forecast>("risk.forecasts"), Read<Breach>("risk.breaches"), Read<Reject>("risk.rejects"));
        Assert.Equal([5 * 390, 5 * 390], forecasts.Where(forecast => forecast.Kind == ForecastKinds.Bar).CountBy(forecast => forecast.Book).Select(book => book.Value));
        Assert.InRange(forecasts.Max(forecast => forecast.Model.Version), 20, 100);
        var exceptions = breaches.Where(breach => breach is { Kind: BreachKinds.VarException, Confidence: 0.99 }).CountBy(breach => breach.Book!).ToList();
        Assert.Equal(2, exceptions.Count(book => book.Value < 0.025 * 5 * 390));
        Assert.InRange(rejects.Count, 2, 2700);
        Assert.Contains(rejects, reject => reject.Reason == "bad-print" && reject.Payload.Contains("2013-10-10T17:50:33", StringComparison.Ordinal));
        Assert.Contains(rejects, reject => reject.Reason == "bad-print" && reject.Payload.Contains("2013-10-08T14:28:41", StringComparison.Ordinal));
    }
}
