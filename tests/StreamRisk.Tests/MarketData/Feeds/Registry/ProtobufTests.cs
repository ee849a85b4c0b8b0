using StreamRisk.MarketData.Feeds;
using StreamRisk.Tests.Configuration;
using static StreamRisk.Tests.MarketData.Feeds.Messages;
using static StreamRisk.Tests.MarketData.Feeds.Registry.StandInRegistry;

namespace StreamRisk.Tests.MarketData.Feeds.Registry;

public sealed class ProtobufTests : IDisposable
{
    private const string Quotes = """
        syntax = "proto3";
        package market.v1;
        import "google/protobuf/timestamp.proto";
        import "google/protobuf/wrappers.proto";
        import "confluent/meta.proto";
        import "confluent/type/decimal.proto";
        import "google/type/date.proto";
        import "google/type/timeofday.proto";

        message Tick { string symbol = 1; google.protobuf.Timestamp time = 2; double price = 3; double bid = 4; double ask = 5; Tick next = 6; }
        message Others {
          map<string, string> tags = 1;
          message Wrapped { string symbol = 1; int64 time = 2; google.protobuf.FloatValue price = 3; }
          message Exact {
            string symbol = 1;
            sint64 time = 2 [(confluent.field_meta) = { params: [{ key: "connect.name", value: "io.debezium.time.Timestamp" }] }];
            confluent.type.Decimal price = 3 [(confluent.field_meta) = { params: [{ key: "scale", value: "2" }] }];
            google.type.TimeOfDay opens = 4;
          }
        }
        message Daily { string symbol = 1; google.type.Date time = 2; optional double price = 3; }
        """;

    private static readonly byte[] Symbol = Field(1, "ABC");
    private static readonly byte[] Stamp = Field(2, [.. Field(1, 1709649000L), .. Field(2, 250_000_000L)]);

    private readonly StandInRegistry registry = new();

    public static TheoryData<byte[]> Payloads => new()
    {
        { [0, .. Symbol, .. Stamp, .. Field(3, 101.5)] },
        { [2, 0, .. Field(3, 5.0), .. Field(99, "a later field"), .. Field(3, 101.5), .. Stamp, .. Symbol] },
        { [0, .. Symbol, .. Stamp, .. Field(4, 101.0), .. Field(5, 102.0)] },
        { [4, 2, 0, .. Symbol, .. Field(2, 1709649000250), .. Field(3, [0x0D, .. BitConverter.GetBytes(101.5f)])] },
        { [4, 2, 2, .. Symbol, .. Field(2, 2 * 1709649000250), .. Field(3, [.. Field(1, [0x27, 0xA6]), .. Field(3, 2L)]), .. Field(4, Field(1, 9L))] },
    };

    public void Dispose() => registry.Dispose();

    [Theory]
    [MemberData(nameof(Payloads))]
    public void A_message_is_read_by_the_type_that_its_indices_name(byte[] payload)
    {
        using var decoder = Decoder();
        var seen = decoder.Read([.. registry.Register(Quotes, "PROTOBUF"), .. payload]);
        Assert.Empty(seen.Faults);
        Assert.Equal([("ABC", TickTime, 101.5)], seen.Ticks);
    }

    [Fact]
    public void A_date_is_a_date_and_a_zero_that_is_sent_is_a_price()
    {
        using var decoder = Decoder();
        byte[] payload = [2, 4, .. Symbol, .. Field(2, [.. Field(1, 2024L), .. Field(2, 3L), .. Field(3, 5L)]), .. Field(3, 0.0)];
        Assert.Equal([("ABC", TickTime.Date, 0)], decoder.Read([.. registry.Register(Quotes, "PROTOBUF"), .. payload]).Ticks);
    }

    [Fact]
    public void A_mapping_reads_imports_lists_packed_numbers_maps_and_an_enums_default()
    {
        const string Row = """syntax = "proto3"; package rows; message Row { map<string, string> ids = 1; repeated sint32 px = 2; Kind kind = 3; } enum Kind { TRADE = 0; INDICATION = 1; }""";
        var schema = registry.Register("""syntax = "proto3"; import "lib/row.proto"; message Batch { repeated rows.Row rows = 1; }""", "PROTOBUF", ("lib/row.proto", Row));
        byte[] row = [.. Field(1, [.. Field(1, "ric"), .. Field(2, "ABC")]), .. Field(2, [.. Long(7), .. Long(-10150)])];
        using var decoder = Decoder("fields: { ticks: rows, symbol: ids.ric, price: px.1, scale: 0.01, when: { kind: TRADE } }");
        Assert.Equal([("ABC", RecordTime, -101.5)], decoder.Read([.. schema, 0, .. Field(1, row), .. Field(1, [.. row, .. Field(3, 1L)])]).Ticks);
    }

    [Fact]
    public void A_schema_may_be_a_descriptor_in_Base64()
    {
        static byte[] Declared(string name, long number, long type) => Field(2, [.. Field(1, name), .. Field(3, number), .. Field(4, 1L), .. Field(5, type)]);
        byte[] time = Field(2, [.. Field(1, "time"), .. Field(3, 2L), .. Field(4, 1L), .. Field(5, 11L), .. Field(6, ".google.protobuf.Timestamp")]);
        byte[] message = [.. Field(1, "Tick"), .. Declared("symbol", 1, 9), .. time, .. Declared("price", 3, 1)];
        byte[] file = [.. Field(1, "tick.proto"), .. Field(3, "google/protobuf/timestamp.proto"), .. Field(4, message), .. Field(12, "proto3")];
        using var decoder = Decoder();
        Assert.Equal([("ABC", TickTime, 101.5)], decoder.Read([.. registry.Register(Convert.ToBase64String(file), "PROTOBUF"), 0, .. Symbol, .. Stamp, .. Field(3, 101.5)]).Ticks);
    }

    [Fact]
    public void A_damaged_message_is_rejected_with_its_cause()
    {
        using var decoder = Decoder();
        var schema = registry.Register(Quotes, "PROTOBUF");
        (byte[] Payload, string Cause)[] cases =
        [
            ([2, 18, .. Symbol], "no such message"),
            ([0, 0x0A, .. Varint(2_000_000_000)], "cut short"),
            ([0, .. Symbol, .. Field(3, 101L)], "another type"),
            ([0, .. Enumerable.Range(0, 100).Aggregate(Symbol, (inner, _) => Field(6, inner))], "too deep"),
            ([0, .. Symbol, .. Stamp], "no price"),
        ];
        Assert.All(cases, bad => Assert.Contains(bad.Cause, Assert.Single(decoder.Read([.. schema, .. bad.Payload]).Faults).Detail));
    }

    [Fact]
    public void No_damage_throws_or_goes_unnoticed()
    {
        using var decoder = Decoder();
        var schema = registry.Register(Quotes, "PROTOBUF");
        Mutations.Check(Mutations.Of([.. Payloads.Select(row => row.Data)], 2000), payload => Assert.False(decoder.Read([.. schema, .. payload]).Ignored));
    }

    private FeedDecoder Decoder(string keys = "") =>
        FeedDecoder.For(Configs.Load($"{Configs.Minimal}feeds: {{ topic: ticks, format: protobuf, {keys} }}\n{registry.Yaml}").Feeds[0], Symbols);
}
