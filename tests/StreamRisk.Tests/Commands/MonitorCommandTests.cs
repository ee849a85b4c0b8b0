using StreamRisk.Kafka.Clients;
using StreamRisk.Tests.Monitor;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Commands;

public class MonitorCommandTests
{
    private const string Smallest = "universes: { u: { symbols: [A], bar: 1m, books: { b: { positions: { A: 1 } } } } }\n";

    [Fact]
    public void The_demo_shows_forecasts_of_several_books_then_a_breach_and_stops_cleanly()
    {
        using var demo = new MonitorProcess("demo", "--http", "127.0.0.1:0");
        Wait.Until(() => demo.Out.Contains("BREACH", StringComparison.Ordinal), "a breach");
        Assert.All(["SIMULATED", "equities/banks", "equities/tech", "hedged", "VaR 99%"], word => Assert.Contains(word, demo.Out));
        Assert.True(demo.Status.GetProperty("simulated").GetBoolean());
        Assert.Equal(0, demo.Stop());
    }

    [Fact]
    public void A_feed_far_larger_than_the_embedded_broker_keeps_waits_for_the_monitor_and_loses_nothing()
    {
        const int Count = 200_000;
        using var folder = new TempFolder();
        var file = folder.Write("ticks.csv", "time,symbol,price\n" + string.Concat(Enumerable.Range(0, Count).Select(i => $"{1_700_000_000_000L + 10 * i},A,{100 + i % 2}\n")));
        using var broker = new MonitorProcess("broker", "--topic", "ticks:1");
        var address = Wait.For(() => broker.Out is { Length: > 0 } line ? line : null, "the broker's address");
        using var feed = new MonitorProcess("feed", file, "--bootstrap", address);
        Wait.Until(() => feed.Log.Length > 0, "the feed to start");
        using var monitor = MonitorProcess.Run(folder.Write("c.yaml", Smallest), "--bootstrap", address);
        Assert.Equal(0, feed.Exit());
        Wait.Until(() => monitor.Metric("streamrisk_ticks_total") == Count, "every tick");
        Assert.Equal((0, 0, 0), (monitor.Metric("streamrisk_offsets_lost_total"), monitor.Stop(), broker.Stop()));
    }

    [Fact]
    public void A_burst_that_fills_the_producers_queue_waits_and_drops_nothing()
    {
        using var broker = new TestBroker(tickPartitions: 1);
        using var tail = broker.Tail<int>(broker.Ticks);
        using var producer = new PatientProducer(new(broker.Address), new() { QueueBufferingMaxMessages = 20 }, null, default);
        for (var i = 0; i < 1000; i++)
        {
            producer.Produce(new(broker.Ticks, null, System.Text.Encoding.UTF8.GetBytes($"{i}")));
        }

        producer.Flush();
        Wait.Until(() => tail.All.Count == 1000, "every record");
        Assert.Equal(Enumerable.Range(0, 1000), tail.All);
    }

    [Theory]
    [InlineData("", "--http 0.0.0.0:0", "http.token")]
    [InlineData("", "--http nowhere", "--http")]
    [InlineData("", "--speed 5", "--replay")]
    [InlineData("kafka: { client: { no.such.setting: 1 } }", "--http 127.0.0.1:0", "no.such.setting")]
    [InlineData("kafka: { client: { security.protocol: hunter2, sasl.password: hunter2 } }", "--http 127.0.0.1:0", "security.protocol")]
    [InlineData("workres: 2", "", "line 2")]
    public void Bad_usage_names_its_cause_and_no_secret(string yaml, string options, string cause)
    {
        using var folder = new TempFolder();
        var result = Cli.Run(["run", "--config", folder.Write("c.yaml", Smallest + yaml), .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        Assert.Equal(2, result.Status);
        Assert.Contains(cause, result.Error);
        Assert.DoesNotContain("hunter2", result.Error);
    }

    [Fact]
    public void Each_commands_help_has_an_example() =>
        Assert.All(["demo", "run", "broker", "feed", "check", "backtest", "verify", "fit", "probe"], command => Assert.Contains($"streamrisk {command} ", Cli.Run(command, "--help").Out.Split("Usage:")[0]));
}
