using System.Text.Json;
using Confluent.Kafka;
using StreamRisk.Contracts;
using StreamRisk.Tests.Kafka;
using StreamRisk.Tests.Monitor.Readiness;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Monitor.Cluster;

public sealed class SetUpTests : IDisposable
{
    private const string Universe = "symbols: [A, B]\nbar: 1m\nbooks: { p: { positions: { A: 1 } } }\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_stage_that_is_refused_its_group_names_the_group_and_the_right()
    {
        using var broker = new TestBroker(embedded: true);
        broker.Embedded!.Refuse(ApiKeys.JoinGroup, ErrorCode.GroupAuthorizationFailed, times: 1000);
        using var monitor = new HostedMonitor(Config(broker.Yaml()));
        Wait.Until(() => monitor.Text("/readyz").Contains($"needs Read on the group {broker.Group}-bars", StringComparison.Ordinal), "the missing right");
    }

    [Fact]
    public void With_the_consumer_protocol_it_runs_and_a_second_instance_stands_by()
    {
        using var broker = new TestBroker(tickPartitions: 1);
        var config = Config(broker.Yaml("group.protocol: consumer"));
        using var first = new HostedMonitor(config).Ready();
        using var second = new HostedMonitor(config).Ready();
        broker.Tick("A", DateTime.UtcNow, 10);
        Wait.Until(() => Value(first, "p") == 10 || Value(second, "p") == 10, "a forecast");
    }

    [Fact]
    public void Without_transactions_it_runs_and_says_at_least_once()
    {
        using var broker = new TestBroker();
        using var monitor = new HostedMonitor(Config(broker.Yaml(more: "transactions: false\n  compression: false"))).Ready();
        broker.Tick("A", DateTime.UtcNow, 10);
        Wait.Until(() => Value(monitor, "p") == 10, "a forecast");
        Assert.Equal("at-least-once", monitor.Get<JsonElement>("/api/status").GetProperty("delivery").GetString());
        Assert.Contains("streamrisk_exactly_once 0", monitor.Text("/metrics"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_tombstone_on_the_topic_closes_its_position()
    {
        using var broker = new TestBroker();
        using var monitor = new HostedMonitor(Config(broker.Yaml())).Ready();
        broker.Tick("A", DateTime.UtcNow, 10);
        broker.Tick("B", DateTime.UtcNow, 7);
        broker.Send(broker.Positions, "p|B", """{"quantity":100}""");
        Wait.Until(() => Value(monitor, "p") == 710, "the position");
        broker.Send(broker.Positions, "p|B", (byte[]?)null);
        Wait.Until(() => Value(monitor, "p") == 10, "the tombstone");
    }

    [Fact]
    public async Task On_a_compacted_topic_a_book_whose_key_lacks_the_symbol_is_incomplete_and_the_check_says_why()
    {
        TestBroker.SkipUnlessReal();
        using var broker = new TestBroker();
        using var admin = new AdminClientBuilder(new AdminClientConfig { BootstrapServers = broker.Address }).Build();
        await admin.CreateTopicsAsync([new() { Name = broker.Positions, NumPartitions = 1, Configs = new() { ["cleanup.policy"] = "compact,delete", ["retention.ms"] = "-1" } }]);
        broker.Position("lossy", "A", 1);
        broker.Position("lossy", "B", 1);
        broker.Send(broker.Positions, "whole|B", """{"quantity":1}""");
        broker.Tick("B", DateTime.UtcNow, 7);
        broker.Flush();

        // This is what the cleaner would do, in its own time.
        await admin.DeleteRecordsAsync([new(broker.Positions, 0, 1)]);
        var config = Config(broker.Yaml());
        var check = Cli.Run("check", "--config", config, "--connect");
        Assert.Equal(1, check.Status);
        Assert.Contains("is compacted, and the keys of lossy do not name book and symbol", check.Error, StringComparison.Ordinal);

        using var monitor = MonitorProcess.Run(config).Ready();
        var forecasts = Wait.For(() => monitor.Get<Forecast[]>("/api/forecasts") is { Length: 3 } all ? all : null, "forecasts");
        Assert.Equal(["lossy"], forecasts.Where(forecast => forecast.MissingSymbols?.Contains("*") == true).Select(forecast => forecast.Book));
        Wait.Until(() => monitor.Log.Contains("The book lossy is incomplete", StringComparison.Ordinal), "the log to say why");
    }

    [Fact]
    public async Task An_absent_positions_topic_is_read_once_it_appears()
    {
        TestBroker.SkipUnlessReal();
        using var broker = new TestBroker();
        using var admin = new AdminClientBuilder(new AdminClientConfig { BootstrapServers = broker.Address }).Build();

        // Kafka creates no topic whose name differs from another's only in "." and "_".
        var positions = $"{broker.Group}.late";
        var obstacle = $"{broker.Group}_late";
        await admin.CreateTopicsAsync([new() { Name = obstacle, NumPartitions = 1 }]);
        using var monitor = new HostedMonitor(Config(broker.Yaml().Replace(broker.Positions, positions, StringComparison.Ordinal))).Ready();
        await admin.DeleteTopicsAsync([obstacle]);
        await admin.CreateTopicsAsync([new() { Name = positions, NumPartitions = 1 }]);
        broker.Send(positions, "p|A", """{"quantity":100}""");
        broker.Tick("A", DateTime.UtcNow, 10);
        Wait.Until(() => Value(monitor, "p") == 1000, "the position");
    }

    [Fact]
    public void The_check_shows_the_latest_ticks_and_positions_and_creates_no_topic()
    {
        using var broker = new TestBroker();
        broker.Tick("A", new(2024, 3, 5, 15, 0, 0, DateTimeKind.Utc), 10.5);
        broker.Send(broker.Ticks, "A", "{oops");
        broker.Position("p", "B", -200);
        using var admin = new AdminClientBuilder(new AdminClientConfig { BootstrapServers = broker.Address }).Build();
        List<string> Topics() => [.. admin.GetMetadata(TimeSpan.FromMinutes(1)).Topics.Select(topic => topic.Topic).Where(name => name.StartsWith(broker.Group, StringComparison.Ordinal)).Order()];

        var check = Cli.Run("check", "--config", Config(broker.Yaml()), "--connect");
        Assert.True(check.Status == 0, check.Error);
        Assert.Contains("A 10.5 at 2024-03-05T15:00:00", check.Out, StringComparison.Ordinal);
        Assert.Contains("p holds -200 B", check.Out, StringComparison.Ordinal);
        Assert.Contains("rejected as unreadable", check.Error, StringComparison.Ordinal);
        Assert.Equal([broker.Positions, broker.Ticks], Topics());
    }

    [Fact]
    public void The_check_reads_a_tables_rows_as_the_monitor_does()
    {
        using var broker = new TestBroker();
        broker.Send(broker.Positions, """{"id":1}""", """{"after":{"acct":"p","symbol":"B","quantity":5},"op":"r"}""", partition: 0);
        broker.Send(broker.Positions, """{"id":2}""", """{"after":{"acct":"p ","symbol":"B","quantity":7,"side":"SHORT"},"op":"c"}""", partition: 0);
        broker.Send(broker.Positions, """{"id":1}""", """{"before":{"id":1},"op":"d"}""", partition: 0);
        broker.Send(broker.Positions, """{"id":3}""", """{"after":{"acct":"p","symbol":"B","quantity":1},"op":"c"}""", partition: 0);
        broker.Flush();

        var lots = Cli.Run("check", "--config", Config($"positions: {{ rows: add, fields: {{ book: acct }} }}\n{broker.Yaml()}"), "--connect");
        Assert.True(lots.Status == 0, lots.Error);
        Assert.Contains("p holds -2 B by 2 rows", lots.Out, StringComparison.Ordinal);
        Assert.Contains("a row is gone, and p holds -7 B", lots.Out, StringComparison.Ordinal);

        var unsaid = Cli.Run("check", "--config", Config($"positions: {{ fields: {{ book: acct }} }}\n{broker.Yaml()}"), "--connect");
        Assert.Equal(1, unsaid.Status);
        Assert.Contains("Several rows name p|B", unsaid.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_check_shows_the_topics_instruments_and_fails_on_ticks_in_another_unit()
    {
        using var broker = new TestBroker();
        broker.Tick("B", DateTime.UtcNow, 18.5);
        broker.Send(broker.Instruments, "C", """{"type":"option","underlying":"A","right":"call","strike":10,"expiry":"2040-01-20","volatility":"B"}""");
        broker.Position("p", "C", 3);
        var check = Cli.Run("check", "--config", Config($"instruments: {{ B: {{ type: volatility }} }}\n{broker.Yaml()}"), "--connect");
        Assert.Equal(1, check.Status);
        Assert.Contains("In default, C: European call on A, strike 10", check.Out, StringComparison.Ordinal);
        Assert.Contains("p holds 3 C, in default", check.Out, StringComparison.Ordinal);
        Assert.Contains("B has quotes such as 18.5 and unit: decimal", check.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_check_fails_on_a_feed_that_gives_no_tick()
    {
        using var broker = new TestBroker();
        broker.Send(broker.Ticks, null, """{"s":"A","p":"10.5"}""");
        broker.Flush();
        var check = Cli.Run("check", "--config", Config(broker.Yaml()), "--connect");
        Assert.Equal(1, check.Status);
        Assert.Contains("See to the feed's format", check.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_check_fails_on_a_cluster_that_does_not_answer()
    {
        using var broker = new TestBroker(embedded: true);
        broker.Embedded!.SetReachable(false);
        var check = Cli.Run("check", "--config", Config(broker.Yaml()), "--connect");
        Assert.Equal(1, check.Status);
        Assert.Contains($"Cannot reach Kafka at {broker.Address}", check.Error, StringComparison.Ordinal);
    }

    private static double? Value(HostedMonitor monitor, string book) => monitor.Get<Forecast[]>("/api/forecasts").FirstOrDefault(forecast => forecast.Book == book)?.Value;

    private string Config(string kafka) => folder.Write("risk.yaml", kafka + Universe);
}
