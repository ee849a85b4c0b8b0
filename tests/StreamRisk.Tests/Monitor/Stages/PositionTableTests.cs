using System.Text.Json;
using CsCheck;
using StreamRisk.MarketData.Feeds.Registry;
using StreamRisk.Tests.MarketData.Feeds.Registry;
using StreamRisk.Tests.Support;
using static StreamRisk.Tests.MarketData.Feeds.Registry.StandInRegistry;

namespace StreamRisk.Tests.Monitor.Stages;

/// <summary>Positions as a database sends them. A is at 1 and B at 1,000, and the configuration gives the book p 100 of A.</summary>
public sealed class PositionTableTests : IDisposable
{
    private const string Universe = "symbols: [A, B]\nbar: 1m\nmodel: hs\nbooks: { p: { positions: { A: 100 } }, q: {} }\n";
    private const string Lots = "positions: { rows: add }";

    private Pipeline monitor = Start("");

    public void Dispose() => monitor.Dispose();

    [Theory]
    [InlineData("""{"BOOK":"p   ","SYMBOL":" A","QUANTITY":"-12.5"}""")]
    [InlineData("""{"book":"\"p\"","symbol":"A","quantity":12.5,"side":"Short"}""")]
    [InlineData("""{"book":"p","symbol":"A","quantity":-12.5,"direction":"SELL"}""")]
    [InlineData("""{"book":"p","symbol":"A","quantity":{"scale":1,"value":"gw=="},"__deleted":"false"}""")]
    [InlineData("""{"before":null,"after":{"book":"p","symbol":"A","quantity":-12.5},"source":{"snapshot":"true"},"op":"r"}""")]
    [InlineData("""
        {"schema":{"type":"struct","fields":[{"field":"after","type":"struct","fields":[
          {"field":"quantity","type":"bytes","name":"org.apache.kafka.connect.data.Decimal","parameters":{"scale":"2"}},
          {"field":"time","type":"int32","name":"io.debezium.time.Date"}]}]},
         "payload":{"before":null,"after":{"book":"p","symbol":"A","quantity":"+x4=","time":20150},"op":"c"}}
        """)]
    [InlineData("""
        {"schema":{"type":"struct","fields":[{"field":"time","type":"int64","name":"org.apache.kafka.connect.data.Timestamp"}]},
         "payload":{"book":"p","symbol":"A","quantity":-12.5,"time":1741100400000}}
        """)]
    public void Each_spelling_gives_the_same_position(string message)
    {
        Assert.Equal((-12.5, false), Send(message).Book("p"));
        Assert.Empty(monitor.Rejects);
    }

    [Fact]
    public void A_decimal_whose_Base64_looks_like_a_number_is_read_as_Base64()
    {
        // The bytes D7 6D F8, which are -2,658,824.
        Send("""
            {"schema":{"fields":[{"field":"quantity","name":"org.apache.kafka.connect.data.Decimal","parameters":{"scale":"0"}}]},
             "payload":{"book":"p","symbol":"A","quantity":"1234"}}
            """);
        Assert.Equal((-2_658_824, false), Book("p"));
    }

    [Theory]
    [InlineData("""{"book":"p","symbol":"A","quantity":"JxA="}""", "decimal.format")]
    [InlineData("""{"book":"p","symbol":"A","quantity":5,"side":"sell"}""", "side: side")]
    [InlineData("""{"book":"p","symbol":"A","quantity":-5,"side":"long"}""", "below zero")]
    [InlineData("""{"book":"p","symbol":"A","quantity":5,"side":"2"}""", "long or short")]
    [InlineData("""{"book":"p","ticker":"A","quantity":5}""", "positions.fields")]
    [InlineData("""{"book":"p","symbol":"A","quantity":5,"time":"2025-03-04 10:00:00"}""", "timeZone")]
    [InlineData("""{"book":"p","symbol":"A","quantity":5,"__deleted":"perhaps"}""", "true or false")]
    [InlineData("""{"book":"p","symbol":"A","quan""", "not valid JSON")]
    [InlineData("""[{"book":"p","symbol":"A","quantity":5}]""", "JSON object")]
    [InlineData("""{"type":"insert","data":{"book":"p","symbol":"A","quantity":5}}""", "positions.fields")]
    [InlineData("""{"after":{"book":"p","symbol":"A","quantity":5},"op":"z"}""", "Debezium")]
    [InlineData("""{"before":{"book":"p"},"after":null,"op":"d"}""", "REPLICA IDENTITY")]
    public void A_message_that_names_a_book_and_cannot_be_used_makes_it_incomplete_until_a_good_one(string message, string advice)
    {
        Assert.Equal((100, true), Send(message).Book("p"));
        Assert.Contains(advice, Assert.Single(monitor.Rejects).Detail, StringComparison.Ordinal);
        Assert.Equal((7, false), Send("""{"book":"p","symbol":"A","quantity":7}""").Book("p"));
    }

    [Fact]
    public void A_mapping_names_the_columns_and_their_key()
    {
        Configure("""
            positions:
              fields: { book: acct, symbol: ric, quantity: size.net, side: bs, time: at, price: none, when: { status: OPEN } }
              aliases: { B.N: B }
              timeZone: America/New_York
            """);
        const string Key = """{"acct":"q","ric":"B.N"}""";
        const string Row = """{"acct":"q","ric":"B.N","size":{"net":2},"bs":"SELL","at":"2025-03-04 10:00:00","price":0,"status":"OPEN"}""";
        Assert.Equal((-2000, false), Send(Row, Key).Book("q"));
        Assert.Equal((0, false), Send(Row.Replace("OPEN", "CLOSED", StringComparison.Ordinal), Key).Book("q"));
        Assert.Equal((0, false), Send(Row, Key).Send(null, Key).Book("q"));
        Assert.Empty(monitor.Rejects);
    }

    [Theory]
    [InlineData("""{"before":{"id":1,"book":"","symbol":"","quantity":0},"after":null,"op":"d"}""")]
    [InlineData("""{"id":1,"book":null,"symbol":null,"quantity":null,"__deleted":"true"}""")]
    [InlineData("""{"schema":null,"payload":null}""")]
    [InlineData(null)]
    public void A_delete_that_has_only_the_primary_key_closes_its_row(string? delete)
    {
        Send(Put("c", 1, "q", "B", 2), Id(1));
        monitor.Restart();
        Assert.Equal((0, false), Send(delete, Id(1)).Book("q"));
        Assert.Empty(monitor.Rejects);
    }

    [Fact]
    public void A_delete_closes_a_configured_position_and_its_tombstone_is_no_fault()
    {
        Assert.Equal((0, false), Send("""{"before":{"id":1,"book":"p","symbol":"A","quantity":100},"after":null,"op":"d"}""", Id(1)).Send(null, Id(1)).Book("p"));
        Assert.Empty(monitor.Rejects);
    }

    [Fact]
    public void The_tombstone_behind_a_delete_spares_the_other_rows_of_its_key()
    {
        Send(Put("c", 1, "q", "A", 5), "q").Send(Put("c", 2, "q", "B", 1), "q").Send("""{"before":{"id":1},"after":null,"op":"d"}""", "q");
        monitor.Restart();
        Assert.Equal((1000, false), Send(null, "q").Book("q"));
        Assert.Equal((0, false), Send(null, "q").Book("q"));
    }

    [Fact]
    public void An_update_that_changes_the_book_leaves_nothing_behind()
    {
        Send("""{"before":{"book":"p","symbol":"A","quantity":100},"after":{"book":"q","symbol":"A","quantity":100},"op":"u"}""");
        Assert.Equal([(0, false), (100, false)], [Book("p"), Book("q")]);
    }

    [Fact]
    public void A_row_that_moves_to_another_universe_leaves_the_first()
    {
        monitor.Dispose();
        monitor = new("universes:\n  one: { symbols: [A], bar: 1m, books: { p: {} } }\n  two: { symbols: [A], bar: 1m, books: { q: {} } }\n");
        monitor.Send("ticks", """{"symbol":"A","price":1}""").Wait(1);
        Send(Put("c", 1, "p", "A", 5), Id(1)).Send(Put("u", 1, "q", "A", 5), Id(1));
        Assert.Equal([0, 5], [Book("p").Value, Book("q").Value]);
    }

    [Fact]
    public void A_key_that_is_no_rows_id_moves_no_position()
    {
        Send("""{"book":"q","symbol":"A","quantity":5}""", """{"desk":"x"}""").Send("""{"book":"q","symbol":"B","quantity":1}""", """{"desk":"x"}""");
        Assert.Equal((1005, false), Book("q"));
    }

    [Theory]
    [InlineData("add", 12)]
    [InlineData("latest", 7)]
    public void Two_rows_of_one_position_leave_it_incomplete_until_the_configuration_says_what_they_are(string rule, double quantity)
    {
        Assert.Equal((7, true), Send(Put("c", 1, "q", "A", 5), Id(1)).Send(Put("c", 2, "q", "A", 7), Id(2), partition: 1).Book("q"));
        Assert.Contains($"rows: {rule}", Assert.Single(monitor.Rejects).Detail, StringComparison.Ordinal);
        monitor.Restart($"{Universe}positions: {{ rows: {rule} }}");
        Assert.Equal((quantity, false), Book("q"));
    }

    [Theory]
    [InlineData("", """{"book":"q","symbol":"A","side":"#"}""", "")]
    [InlineData("", "q", "\"lot\":\"#\",")]
    [InlineData("", "", "\"id\":\"#\",")]
    [InlineData("", "row-#", "")]
    [InlineData(", fields: { id: [book, symbol, side] }", "q", "")]
    public void A_long_row_and_a_short_one_add_up(string fields, string key, string column)
    {
        Configure($"positions: {{ rows: add{fields} }}");
        foreach (var (side, quantity) in new[] { ("long", 9), ("short", 30), ("long", 100) })
        {
            var row = $$"""{{{column}}"book":"q","symbol":"A","side":"#","quantity":{{quantity}}}""";
            Send(row.Replace("#", side, StringComparison.Ordinal), key.Replace("#", side, StringComparison.Ordinal));
        }

        Assert.Equal((70, false), Book("q"));
    }

    [Theory]
    [InlineData("17", "18", true)]
    [InlineData("7f3a", "c09b", false)]
    public void A_key_that_is_the_rows_number_tells_rows_apart_and_a_messages_own_id_does_not(string first, string second, bool incomplete)
    {
        Send($$"""{"id":"{{first}}","book":"q","symbol":"A","quantity":5}""", first).Send($$"""{"id":"{{second}}","book":"q","symbol":"A","quantity":7}""", second);
        Assert.Equal((7, incomplete), Book("q"));
    }

    [Fact]
    public void A_rejected_row_is_in_doubt_until_that_very_row_is_good()
    {
        Configure(Lots);
        Send(Put("c", 1, "q", "A", 5), Id(1)).Send("{oops", Id(1));
        Assert.Equal((12, true), Send(Put("c", 2, "q", "A", 7), Id(2)).Book("q"));
        Assert.Equal((13, false), Send(Put("u", 1, "q", "A", 6), Id(1)).Book("q"));
    }

    [Fact]
    public void The_table_is_the_same_however_its_partitions_are_interleaved() =>
        Gen.Select(Gen.Select(Gen.Int[0, 5], Gen.Int[0, 11], Gen.Int[1, 99]).Array[1, 16], Gen.Int[0, 1_000_000]).ForAll(
            (steps, seed) =>
            {
                Configure(Lots);
                var table = new Dictionary<int, (string Book, int Quantity)>();
                var partitions = new[] { new Queue<Action>(), new Queue<Action>(), new Queue<Action>() };
                foreach (var (index, (id, kind, quantity)) in steps.Index())
                {
                    var written = monitor.Now.AddMilliseconds(index - 100);
                    void Queue(string? value, string? key) => partitions[id % 3].Enqueue(() => monitor.Send("positions", value, key, id % 3, written));
                    if (kind == 0)
                    {
                        table.Clear();
                        Queue("""{"source":{},"op":"t"}""", key: null);
                    }
                    else if (kind < 4 && table.Remove(id))
                    {
                        Queue($$"""{"before":{"id":{{id}}},"after":null,"op":"d"}""", Id(id));
                        Queue(null, Id(id));
                    }
                    else
                    {
                        table[id] = (kind % 2 == 0 ? "q" : "r", quantity);
                        Queue(Put("u", id, table[id].Book, "A", quantity), Id(id));
                    }
                }

                var random = new Random(seed);
                while (partitions.Where(queue => queue.Count > 0).ToArray() is [_, ..] waiting)
                {
                    waiting[random.Next(waiting.Length)].Dequeue()();
                    _ = random.Next(8) == 0 ? monitor.Restart() : monitor;
                }

                Assert.Equal((table.Values.Where(row => row.Book == "q").Sum(row => row.Quantity), false), Book("q"));
                Assert.Equal((100, false), Book("p"));
                Assert.Empty(monitor.Rejects);
            },
            cases: 40);

    [Fact]
    public void Debeziums_Avro_is_read_with_its_key_and_waits_for_the_registry()
    {
        using var registry = new StandInRegistry();
        Configure(registry.Yaml);
        byte[] key = [.. registry.Register("""{"type":"record","name":"Key","fields":[{"name":"id","type":"long"}]}"""), .. Long(7)];
        var envelope = registry.Register("""
            {"type":"record","name":"Envelope","fields":[
              {"name":"before","type":["null",{"type":"record","name":"Value","fields":[{"name":"book","type":"string"},{"name":"symbol","type":"string"},
                {"name":"quantity","type":{"type":"bytes","scale":2,"precision":64,"connect.name":"org.apache.kafka.connect.data.Decimal","logicalType":"decimal"}},
                {"name":"time","type":{"type":"int","connect.name":"io.debezium.time.Date"}}]}]},
              {"name":"after","type":["null","Value"]},{"name":"op","type":"string"}]}
            """);
        byte[] created = [.. envelope, 0, 2, .. Text("q"), .. Text("B"), 4, 0xFB, 0x1E, .. Long(20150), .. Text("c")];

        registry.IsDown = true;
        Assert.Throws<FeedUnavailableException>(() => monitor.Send(new("positions", 0), key, created));
        registry.IsDown = false;
        monitor.Send(new("positions", 0), key, created);
        Assert.Equal((-12_500, false), Book("q"));
        monitor.Send(new("positions", 0), key, null);
        Assert.Equal((0, false), Book("q"));
    }

    [Fact]
    public void In_Protobuf_a_quantity_that_is_not_sent_is_zero_and_a_price_or_a_time_is_absent()
    {
        using var registry = new StandInRegistry();
        Configure(registry.Yaml);
        var schema = registry.Register(
            """
            syntax = "proto3";
            message Position { string book = 1; string symbol = 2; double quantity = 3; Side side = 4; double price = 5; int64 time = 6; string universe = 7; }
            enum Side { SIDE_LONG = 0; SIDE_SHORT = 1; }
            """,
            "PROTOBUF");
        monitor.Send(new("positions", 0), null, [.. schema, 0, .. Field(1, "p"), .. Field(2, "A")]);
        monitor.Send(new("positions", 0), null, [.. schema, 0, .. Field(1, "p"), .. Field(2, "B"), .. Field(3, 2.0), .. Field(4, 1L)]);
        Assert.Equal((-2000, false), Book("p"));
    }

    [Fact]
    public void JSON_that_is_at_odds_with_its_schema_leaves_its_book_incomplete()
    {
        using var registry = new StandInRegistry();
        Configure(registry.Yaml);
        var schema = registry.Register("""{"type":"object","properties":{"quantity":{"type":"number"}}}""", "JSON");
        monitor.Send(new("positions", 0), null, [.. schema, .. """{"book":"p","symbol":"A","quantity":3}"""u8]);
        monitor.Send(new("positions", 0), null, [.. schema, .. """{"book":"p","symbol":"A","quantity":"4"}"""u8]);
        Assert.Equal((3, true), Book("p"));
    }

    [Fact]
    public void Without_a_registry_a_framed_message_says_what_is_missing()
    {
        Assert.Equal((100, true), Send("\0\0\0\0\u0001abc", "p").Book("p"));
        Assert.Contains("schemaRegistry", Assert.Single(monitor.Rejects).Detail, StringComparison.Ordinal);
    }

    [Fact]
    public void No_damage_to_a_value_or_a_key_throws()
    {
        string[] samples =
        [
            Put("u", 1, "q", "A", 5), Id(1), "Struct{book=q,symbol=A,lot=1}", """{"book":"q","symbol":"A","quantity":{"scale":1,"value":"gw=="},"time":"2025-03-04"}""",
            """{"schema":{"fields":[{"field":"id","name":"org.apache.kafka.connect.data.Decimal","parameters":{"scale":"0"}}]},"payload":{"id":"AQ=="}}""",
        ];
        Mutations.Check(Mutations.Of(samples, 500), damaged => monitor.Send(new("positions", 0), "q|A"u8.ToArray(), damaged).Send(new("positions", 0), damaged, null));
        Assert.Equal((100, false), Book("p"));
    }

    private static Pipeline Start(string more)
    {
        var monitor = new Pipeline(Universe + more);
        for (var minute = 0; minute < 25; minute++)
        {
            var time = new DateTime(2025, 3, 4, 15, minute, 0, DateTimeKind.Utc);
            var ripple = 1 + minute % 2 / 1000.0;
            monitor.Send("ticks", JsonSerializer.Serialize(new[] { new { symbol = "A", time, price = ripple }, new { symbol = "B", time, price = 1000 * ripple } }));
        }

        return monitor.Wait(4);
    }

    private static string Id(int id) => $$"""{"id":{{id}}}""";

    private static string Put(string op, int id, string book, string symbol, int quantity) =>
        JsonSerializer.Serialize(new { before = (object?)null, after = new { id, book, symbol, quantity }, op });

    private void Configure(string more)
    {
        monitor.Dispose();
        monitor = Start(more);
    }

    private PositionTableTests Send(string? value, string? key = null, int partition = 0)
    {
        monitor.Send("positions", value, key, partition).Wait(0.01);
        return this;
    }

    private (double? Value, bool Incomplete) Book(string name)
    {
        var forecast = monitor.Wait(1).Latest(name);
        return (forecast.Value, forecast.Incomplete);
    }
}
