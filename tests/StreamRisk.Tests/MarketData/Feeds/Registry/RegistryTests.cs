using System.Net;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using StreamRisk.MarketData.Feeds;
using StreamRisk.MarketData.Feeds.Registry;
using StreamRisk.Tests.Configuration;
using static StreamRisk.Tests.MarketData.Feeds.Messages;

namespace StreamRisk.Tests.MarketData.Feeds.Registry;

/// <summary>Against a stand-in for the registry on loopback. Payloads are written by hand from the Avro specification.</summary>
public sealed class RegistryTests : IAsyncLifetime
{
    private static readonly Dictionary<int, object> Schemas = new()
    {
        [1] = new
        {
            schema = """
                {"type":"record","name":"Tick","fields":[{"name":"symbol","type":"string"},
                  {"name":"time","type":{"type":"long","logicalType":"timestamp-millis"}},{"name":"price","type":["null","double"]}]}
                """,
        },
        [2] = new { schemaType = "JSON", schema = """{"type":"object","properties":{"price":{"type":"number"}},"required":["price","symbol"]}""" },
        [3] = new
        {
            schema = """{"type":"record","name":"Batch","fields":[{"name":"rows","type":{"type":"array","items":"Row"}}]}""",
            references = new[] { new { name = "Row", subject = "row", version = 1 } },
        },
        [4] = new { schema = """{"type":"record","name":"Chain","fields":[{"name":"next","type":["null","Chain"]},{"name":"gaps","type":{"type":"array","items":"null"}}]}""" },
        [5] = new { schemaType = "PROTOBUF", schema = "syntax = \"proto3\";" },
        [6] = new
        {
            schema = """
                {"type":"record","name":"Local","fields":[{"name":"price","type":"int"},
                  {"name":"time","type":{"type":"long","logicalType":"local-timestamp-millis"}}]}
                """,
        },
    };

    private const string RowSchema = """
        {"type":"record","name":"Row","fields":[{"name":"s","type":{"type":"enum","name":"S","symbols":["XYZ","ABC"]}},
          {"name":"p","type":{"type":"bytes","logicalType":"decimal","precision":9,"scale":2}}]}
        """;

    private static readonly byte[] GoodTick = [0, 0, 0, 0, 1, 6, .. "ABC"u8, .. Long(1709649000250), 2, .. BitConverter.GetBytes(101.5)];

    private WebApplication registry = null!;
    private int requests;
    private bool down;

    public async ValueTask InitializeAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        builder.Services.AddRoutingCore();
        registry = builder.Build();
        registry.MapGet("/schemas/ids/{id}", (int id, HttpRequest request) =>
            request.Headers.Authorization != $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"me:{Configs.Secret}"))}" ? Refusal(401)
            : Interlocked.Increment(ref requests) > 0 && down ? Refusal(503)
            : Schemas.TryGetValue(id, out var schema) ? Results.Json(schema) : Refusal(404));
        registry.MapGet("/subjects/row/versions/1", () => Results.Json(new { subject = "row", version = 1, id = 9, schema = RowSchema }));
        await registry.StartAsync();
    }

    public ValueTask DisposeAsync() => registry.DisposeAsync();

    [Fact]
    public void An_Avro_record_is_a_tick_and_its_schema_is_fetched_once()
    {
        using var decoder = Decoder();
        decoder.Read(GoodTick);
        var fetches = requests;
        Assert.Equal([("ABC", TickTime, 101.5)], decoder.Read(GoodTick).Ticks);
        Assert.Equal(fetches, requests);
    }

    [Fact]
    public void A_mapping_reads_Avro_lists_enums_decimals_and_references()
    {
        using var decoder = Decoder(keys: "fields: { ticks: rows, symbol: s, price: p }");
        Assert.Equal([("ABC", RecordTime, 101.5)], decoder.Read([0, 0, 0, 0, 3, 2, 2, 4, 0x27, 0xA6, 0]).Ticks);
    }

    [Fact]
    public void A_local_timestamp_is_placed_by_the_feeds_zone()
    {
        using var decoder = Decoder(keys: "timeZone: America/New_York");
        Assert.Equal([("ABC", TickTime.AddHours(5), 1)], decoder.Read([0, 0, 0, 0, 6, 2, .. Long(1709649000250)], key: "ABC").Ticks);
    }

    [Fact]
    public void JSON_is_held_to_its_schema()
    {
        using var decoder = Decoder("json-schema");
        Assert.Equal([("ABC", TickTime, 101.5)], decoder.Read([0, 0, 0, 0, 2, .. """{"symbol":"ABC","time":1709649000250,"price":101.5}"""u8]).Ticks);
        Assert.Contains("does not fit schema 2", decoder.Read([0, 0, 0, 0, 2, .. """{"symbol":"ABC","price":"101.5"}"""u8]).Faults[0].Detail);
    }

    [Fact]
    public void A_damaged_message_is_rejected_in_bounded_memory()
    {
        using var decoder = Decoder();
        (byte[] Message, string Cause)[] cases =
        [
            ("{}"u8.ToArray(), "does not begin"),
            (GoodTick[..^1], "cut short"),
            ([.. GoodTick, 0], "left over"),
            ([0, 0, 0, 0, 1, .. Long(2_000_000_000)], "cut short"),
            ([0, 0, 0, 0, 4, 0, .. Long(2_000_000_000), 0], "too many values"),
            ([0, 0, 0, 0, 4, .. Enumerable.Repeat((byte)2, 100_000)], "too deep"),
            ([0, 0, 0, 0, 5, 0], "no such message"),
        ];
        Assert.All(cases, bad => Assert.Contains(bad.Cause, Assert.Single(decoder.Read(bad.Message).Faults).Detail));
    }

    [Fact]
    public void An_unknown_schema_is_rejected_without_asking_for_each_message()
    {
        using var decoder = Decoder();
        Assert.All(Enumerable.Range(0, 50), _ => Assert.Contains("no schema 77", decoder.Read([0, 0, 0, 0, 77, 0]).Faults[0].Detail));
        Assert.Equal(1, requests);
    }

    [Fact]
    public void While_the_registry_is_down_a_message_waits_and_is_not_lost()
    {
        using var decoder = Decoder();
        down = true;
        Assert.Throws<FeedUnavailableException>(() => decoder.Read(GoodTick));
        down = false;
        Assert.Single(decoder.Read(GoodTick).Ticks);
    }

    [Fact]
    public void A_wrong_password_is_no_fault_of_the_message()
    {
        using var decoder = Decoder(password: "wrong");
        Assert.Contains("401", Assert.Throws<FeedUnavailableException>(() => decoder.Read(GoodTick)).Message);
    }

    [Fact]
    public void No_damage_to_an_Avro_message_throws()
    {
        using var decoder = Decoder();
        Mutations.Check(Mutations.Of([GoodTick[5..]], 3000), payload => Assert.False(decoder.Read([0, 0, 0, 0, 1, .. payload]).Ignored));
    }

    private static IResult Refusal(int status) => Results.Json(new { error_code = status * 100 + 3, message = "no" }, statusCode: status);

    private static byte[] Long(long value)
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write7BitEncodedInt64(value << 1);
        return bytes.ToArray();
    }

    private FeedDecoder Decoder(string format = "avro", string keys = "", string password = "${SECRET}") => FeedDecoder.For(
        Configs.Load($$"""
            {{Configs.Minimal}}
            feeds: { topic: ticks, format: {{format}}, {{keys}} }
            schemaRegistry: { url: "{{registry.Urls.Single()}}", client: { basic.auth.user.info: "me:{{password}}", max.retries: 1, retries.wait.ms: 1 } }
            """).Feeds[0],
        Symbols);
}
