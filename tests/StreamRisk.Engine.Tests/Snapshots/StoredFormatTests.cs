using System.Reflection;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Snapshots;
using static StreamRisk.Engine.Tests.Snapshots.Released;

namespace StreamRisk.Engine.Tests.Snapshots;

public class StoredFormatTests
{
    [Theory]
    [InlineData("journal-v1.jsonl", "a8e7f47e6ee363d73aca44b5bde8fcb17789b7557c8c3c8a2432c2fe4c14f080")]
    [InlineData("universe-v1.json.gz", "df8023119afcdded50ca38b1589ae01c30cc2ea5feb52ba4c8f785174b7a36b1")]
    [InlineData("journal-v2.jsonl", "264ca1cc90bb55b169ffed0702716ac058192d33aedd0fc1264da584dd69b0f8")]
    [InlineData("journal-v2-warning.jsonl", "aede38aea99ff4fdf25866d1670a1060fcf22d7c4ac62db4de6d2946812a97b8")]
    [InlineData("journal-v2-tombstone.jsonl", "14cf61156d916922a9671ee8d705b56c3b47cf5e6fa7527a130e9ec3f08bf41c")]
    [InlineData("journal-v2-instrument.jsonl", "911b94393d9121aa3971e08c7a4ad867bd3fcfddd69d50b004eebfef3c25437d")]
    [InlineData("universe-v2.json.gz", "3ec40f3f8a306d0672cb259674c1c1cccc6dcbbe1a1190dbdd47406d70b6d280")]
    public void What_a_release_stored_is_never_rewritten(string fixture, string sha256) =>
        Assert.Equal(sha256, Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(PathOf(fixture)))));

    [Fact]
    public void Journal_entries_of_version_1_open_whole()
    {
        var entries = JournalEntries(1);
        Assert.Equal([typeof(PricesSeen), typeof(PositionSet), typeof(ActionDeclared)], entries.Select(entry => Stored.Read<JournalEvent>(entry).GetType()));
        Assert.All(entries, entry => AssertHolds(Content(entry), Content(Stored.Write(Stored.Read<JournalEvent>(entry)))));
    }

    [Theory]
    [InlineData("bars")]
    [InlineData("models")]
    [InlineData("changes")]
    [InlineData("breaches")]
    [InlineData("applied")]
    public void A_part_of_a_version_1_snapshot_that_kept_its_form_opens_whole(string part)
    {
        var stored = Snapshot("universe-v1");
        var again = Stored.Write(new Universe(Rich, UniverseState.Read(stored, Rich)).Save());
        AssertHolds(Content(stored)[part]!, Content(again)[part]);
    }

    [Fact]
    public void Each_kind_of_journal_entry_has_a_fixture_of_the_current_version_that_opens_whole()
    {
        var entries = JournalEntries(Stored.Version);
        var kinds = typeof(JournalEvent).GetCustomAttributes<JsonDerivedTypeAttribute>().Select(kind => kind.DerivedType);
        Assert.Equal(kinds.ToHashSet(), [.. entries.Select(entry => Stored.Read<JournalEvent>(entry).GetType())]);
        Assert.All(entries, entry => AssertHolds(Content(entry), Content(Stored.Write(Stored.Read<JournalEvent>(entry)))));
    }

    [Fact]
    public void A_snapshot_of_the_current_version_opens_whole()
    {
        var stored = Snapshot($"universe-v{Stored.Version}");
        AssertHolds(Content(stored), Content(Stored.Write(new Universe(Rich, UniverseState.Read(stored, Rich)).Save())));
    }

    [Fact]
    public void Any_prices_come_back_from_the_journal_as_they_went_in()
    {
        var random = new Random(1);
        for (var count = 0; count < 200; count++)
        {
            T[] Column<T>(Func<T> next) => [.. Enumerable.Range(0, count).Select(_ => next())];
            long Time() => random.NextInt64(DateTime.MaxValue.Ticks >> random.Next(60));
            var prices = new PriceColumns(
                Column(() => $"é\"{random.Next(150)}"), Column(Time), Column(() => random.Next(9) == 0 ? double.NaN : random.NextDouble() - 0.1), Column(Time), Column(random.Next), Column(Time));
            var again = Stored.Read<PriceColumns>(Stored.Write(prices));
            Assert.Equal(prices.Symbols.Zip(prices.Prices, prices.Ticks), again.Symbols.Zip(again.Prices, again.Ticks));
            Assert.Equal(prices.Times.Zip(prices.Offsets, prices.Written!), again.Times.Zip(again.Offsets, again.Written!));
        }
    }

    private static JsonNode Content(byte[] stored) => JsonNode.Parse(stored)!["content"]!;

    /// <summary>Every stored value comes back. A later release may write more.</summary>
    private static void AssertHolds(JsonNode? stored, JsonNode? again)
    {
        switch (stored)
        {
            case JsonObject fields:
                Assert.All(fields, field => AssertHolds(field.Value, again?[field.Key]));
                break;
            case JsonArray items:
                Assert.Equal(items.Count, again?.AsArray().Count);
                Assert.All(items.Index(), item => AssertHolds(item.Item, again![item.Index]));
                break;
            default:
                Assert.True(JsonNode.DeepEquals(stored, again), stored?.GetPath());
                break;
        }
    }
}
