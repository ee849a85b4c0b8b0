using StreamRisk.MarketData.Feeds;
using StreamRisk.Tests.Configuration;
using static StreamRisk.Tests.MarketData.Feeds.Messages;
using static StreamRisk.Tests.MarketData.Feeds.Registry.StandInRegistry;

namespace StreamRisk.Tests.MarketData.Feeds.Registry;

public class AvroTypeTests
{
    private const string Millis = """{"type":"long","logicalType":"timestamp-millis"}""";

    private static readonly byte[] Time = Long(1709649000250);
    private static readonly byte[] Price = BitConverter.GetBytes(101.5);

    /// <summary>The types of a tick's time, its price and a field that is not used, and their bytes.</summary>
    public static TheoryData<string, string, string, byte[]> Records => new()
    {
        { Millis, """{"type":"fixed","name":"P","size":4,"logicalType":"decimal","precision":9,"scale":2}""", "\"null\"", [.. Time, 0, 0, 0x27, 0xA6] },
        { $"[\"null\",{Millis}]", "\"float\"", "\"boolean\"", [2, .. Time, .. BitConverter.GetBytes(101.5f), 1] },
        { """{"type":"long","connect.name":"io.debezium.time.MicroTimestamp"}""", "\"string\"", "\"bytes\"", [.. Long(1709649000250000), .. Text("101.5"), 2, 0xFF] },
        { """{"type":"long","logicalType":"local-timestamp-nanos"}""", "\"double\"", "\"null\"", [.. Long(1709631000250000000), .. Price] },
        { Millis, "\"double\"", Millis, [.. Time, .. Price, .. Long(long.MaxValue)] },
        { Millis, "\"double\"", """{"type":"string","logicalType":"uuid"}""", [.. Time, .. Price, .. Text("no uuid")] },
        { Millis, "\"double\"", """{"type":"map","values":"int"}""", [.. Time, .. Price, .. Long(-1), .. Long(3), .. Text("k"), 2, 0] },
    };

    [Theory]
    [MemberData(nameof(Records))]
    public void Each_type_gives_its_value_and_a_field_that_is_not_used_does_no_harm(string time, string price, string other, byte[] payload)
    {
        using var registry = new StandInRegistry();
        var schema = registry.Register($$"""{"type":"record","name":"T","fields":[{"name":"time","type":{{time}}},{"name":"price","type":{{price}}},{"name":"other","type":{{other}}}]}""");
        var feed = Configs.Load($"{Configs.Minimal}feeds: {{ topic: ticks, format: avro, timeZone: America/New_York }}\n{registry.Yaml}").Feeds[0];
        using var decoder = FeedDecoder.For(feed, Symbols);
        var seen = decoder.Read([.. schema, .. payload], key: "ABC");
        Assert.Empty(seen.Faults);
        Assert.Equal([("ABC", TickTime, 101.5)], seen.Ticks);
    }
}
