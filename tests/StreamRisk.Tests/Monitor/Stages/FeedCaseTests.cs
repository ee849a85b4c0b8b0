using System.Text.Json;
using StreamRisk.Contracts;
using StreamRisk.Tests.MarketData.Feeds.Registry;
using StreamRisk.Tests.Support;
using static StreamRisk.Tests.MarketData.Feeds.Registry.StandInRegistry;

namespace StreamRisk.Tests.Monitor.Stages;

/// <summary>The faults in <c>../shared/cases/feeds</c>, each with its own configuration and the result that its page gives.</summary>
public class FeedCaseTests
{
    private const string CaseRegistry = "http://127.0.0.1:18340";

    [Fact]
    public void Avro_dates_are_the_closes_of_their_days()
    {
        using var registry = new StandInRegistry();
        var dated = registry.Register(Avro("A", """{"type":"int","logicalType":"date"}"""));
        var spelled = registry.Register(Avro("B", "\"string\""));
        using var monitor = new Pipeline(Yaml("avro-daily-date").Replace(CaseRegistry, registry.Url, StringComparison.Ordinal));
        foreach (var (day, price) in new[] { 20, 20.1, 20.2 }.Index())
        {
            var date = $"2025-03-0{3 + day}";
            monitor.Send(new("av", 0), null, [.. dated, .. Text("AVDATE"), .. Long(20150 + day), .. BitConverter.GetBytes(price)]);
            monitor.Send(new("av", 0), null, [.. spelled, .. Text("AVTEXT"), .. Text(date), .. BitConverter.GetBytes(price)]);
            monitor.Send("js", JsonSerializer.Serialize(new { symbol = "JSON", time = date, price }));
        }

        monitor.Wait();
        Assert.All(["avro-date", "avro-text", "json"], book => Assert.Equal([20, 20.1, 20.2], monitor.Closes(book)));
        Assert.Equal(new DateTime(2025, 3, 5, 21, 0, 0), monitor.Bars("avro-date")[^1].AsOf);
    }

    [Fact]
    public void Each_Avro_message_is_read_with_its_own_schema()
    {
        using var registry = new StandInRegistry();
        byte[] Schema(string name, string unit, string price = "\"double\"") => registry.Register(Avro(name, $$"""{"type":"long","logicalType":"{{unit}}"}""", price));
        byte[] Scaled(int scale) => Schema("A", "timestamp-millis", $$"""{"type":"bytes","logicalType":"decimal","precision":12,"scale":{{scale}}}""");
        byte[][] schemas =
        [
            Scaled(2), Scaled(4), Schema("B", "timestamp-millis"), Schema("B", "timestamp-micros"),
            Schema("C", "timestamp-micros"), Schema("D", "timestamp-nanos"), Schema("E", "local-timestamp-millis"),
        ];
        using var monitor = new Pipeline(Yaml("avro-schema-change").Replace(CaseRegistry, registry.Url, StringComparison.Ordinal));
        void Send(int schema, string symbol, long time, byte[]? price = null) =>
            monitor.Send(new("av", 0), null, [.. schemas[schema], .. Text(symbol), .. Long(time), .. price ?? BitConverter.GetBytes(12.5)]);

        for (var i = 0; i < 9; i++)
        {
            var second = 1741100410L + 20 * i;
            Send(i < 3 ? 0 : 1, "SCALE", second * 1000, i < 3 ? [4, 0x04, 0xE2] : [6, 0x01, 0xE8, 0x48]);
            Send(i < 3 ? 2 : 3, "UNIT", second * (i < 3 ? 1000 : 1_000_000));
            Send(4, "MICROS", second * 1_000_000);
            Send(5, "NANOS", second * 1_000_000_000);
            Send(6, "LOCAL", (second - 18_000) * 1000);
        }

        Assert.Empty(monitor.Wait().Rejects);
        Assert.All(["scale", "unit", "micros", "nanos", "local"], book => Assert.Equal([12.5, 12.5, 12.5], monitor.Closes(book)));
    }

    [Fact]
    public void Closed_klines_give_the_bars_of_their_trades()
    {
        using var monitor = Play("binance-closed-kline");
        Assert.All(["klines", "trades"], book => Assert.Equal([100, 100.1, 100.2, 100.3], monitor.Closes(book)));
        Assert.Equal(new DateTime(2025, 3, 4, 15, 4, 0), monitor.Bars("klines")[^1].AsOf);
    }

    [Fact]
    public void Prints_off_the_book_are_passed_over()
    {
        using var monitor = Play("binance-off-book");
        Assert.Equal([20_000, 20_010, 20_000], monitor.Closes("perp"));
        Assert.Equal(4, monitor.Counts.Sum(counts => counts.NoPrice));
        AssertCalm(monitor);
    }

    [Fact]
    public void Of_trades_with_one_time_the_first_in_Coinbases_list_is_the_last()
    {
        using var monitor = Play("coinbase-newest-first");
        Assert.Equal([100.2], monitor.Closes("big"));
    }

    [Fact]
    public void A_snapshot_that_comes_newest_first_ends_at_its_newest_trade()
    {
        using var monitor = Play("coinbase-snapshot");
        Assert.Equal((new DateTime(2025, 3, 4, 15, 1, 0), 10), (monitor.Bars("thin")[^1].AsOf, monitor.Closes("thin")[^1]));
        AssertCalm(monitor);
    }

    [Fact]
    public void The_bars_of_a_delayed_feed_close_at_their_last_trades()
    {
        using var monitor = new Pipeline(Yaml("delayed-live-feed")).Wait(2);
        for (var i = 0; i < 8; i++)
        {
            var time = new DateTimeOffset(monitor.Now.AddMinutes(-15)).ToUnixTimeMilliseconds();
            monitor.Send("polygon", $$"""[{"ev":"T","sym":"AAA","p":100.0{{i}},"t":{{time}}}]""").Wait(5);
        }

        Assert.Equal([100.01, 100.03, 100.05, 100.07], monitor.Wait(1).Closes("b"));
        AssertCalm(monitor);
    }

    [Fact]
    public void Positions_from_Kafka_Connect_are_read_or_leave_their_book_incomplete()
    {
        using var monitor = Play("positions-connect");
        (string Book, double? Value, bool Incomplete)[] expected =
        [
            ("connect", 3000, false), ("debezium", 3000, false), ("desk", 3000, false), ("desk/quoted", 3000, false), ("padded", 5000, false),
            ("plain", 5000, false), ("rewrite", 0, false), ("side", -3000, false), ("tombstone", 1000, true),
        ];
        var books = monitor.Forecasts.Select(forecast => forecast.Book).Distinct().Order(StringComparer.Ordinal).ToList();
        Assert.Equal(expected, books.Select(monitor.Latest).Select(forecast => (forecast.Book, forecast.Value, forecast.Incomplete)));
        Assert.Contains("tombstone", Assert.Single(monitor.Rejects).Detail, StringComparison.Ordinal);
    }

    [Fact]
    public void Average_price_and_cancelled_trades_close_no_bar()
    {
        using var monitor = Play("trade-conditions");
        Assert.All(["alpaca", "polygon", "control", "cancelled"], book => Assert.Equal([500_100, 500_100, 500_000], monitor.Closes(book)));
        AssertCalm(monitor);
    }

    [Fact]
    public void Each_message_of_another_vendor_is_rejected()
    {
        using var monitor = Play("wrong-format");
        Assert.Equal(35, monitor.Rejects.Count);
        Assert.All(monitor.Rejects, reject => Assert.Contains("format", reject.Detail, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("price: price, scale: 1e-9, undefined: 9223372036854775807", "50", 0)]
    [InlineData("price: price", "50e-9", 1)]
    public void Databentos_prices_are_scaled_and_its_undefined_one_is_no_price(string fields, string multiplier, int rejects)
    {
        var yaml = File.ReadAllText(Repository.Shared("cases/files/databento-1e-9/dbb.yaml"));
        using var monitor = new Pipeline(yaml.Replace("price: price", fields, StringComparison.Ordinal).Replace("50e-9", multiplier, StringComparison.Ordinal));
        foreach (var line in File.ReadLines(Repository.Shared("cases/files/databento-1e-9/dbn-undef.jsonl")))
        {
            monitor.Send("dbb", line);
        }

        Assert.Equal(507_875, monitor.Wait().Closes("b")[1]!.Value, tolerance: 1e-6);
        Assert.All(monitor.Closes("b"), value => Assert.InRange(value!.Value, 500_000, 515_000));
        Assert.Equal(Enumerable.Repeat("bad-price", rejects), monitor.Rejects.Select(reject => reject.Reason));
    }

    private static string Yaml(string name) => File.ReadAllText(Repository.Shared($"cases/feeds/{name}/risk.yaml"));

    private static string Avro(string name, string time, string price = "\"double\"") =>
        $$"""{"type":"record","name":"{{name}}","fields":[{"name":"symbol","type":"string"},{"name":"time","type":{{time}}},{"name":"price","type":{{price}}}]}""";

    private static void AssertCalm(Pipeline monitor)
    {
        Assert.Empty(monitor.Rejects);
        Assert.DoesNotContain(monitor.Breaches, breach => breach.Kind == BreachKinds.Limit);
    }

    private static Pipeline Play(string name)
    {
        var monitor = new Pipeline(Yaml(name));
        foreach (var line in File.ReadLines(Repository.Shared($"cases/feeds/{name}/messages.jsonl")).Select(line => JsonElement.Parse(line)))
        {
            if (line.TryGetProperty("sleep", out var seconds))
            {
                monitor.Wait(seconds.GetDouble());
                continue;
            }

            monitor.Send(
                line.GetProperty("topic").GetString()!,
                line.GetProperty("value") is { ValueKind: not JsonValueKind.Null } value ? value.GetRawText() : null,
                line.TryGetProperty("key", out var key) ? key.GetString() : null,
                written: line.TryGetProperty("ts", out var stamp) ? DateTime.UnixEpoch.AddMilliseconds(stamp.GetInt64()) : null);
        }

        return monitor.Wait();
    }
}
