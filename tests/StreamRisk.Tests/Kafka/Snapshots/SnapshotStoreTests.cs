using System.Security.Cryptography;
using System.Text;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Kafka.Records;
using StreamRisk.Kafka.Snapshots;
using StreamRisk.Monitor.Stages;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Kafka.Snapshots;

public class SnapshotStoreTests
{
    private static readonly PartitionId Task = new("in", 1), Place = new("snapshots", 0);
    private readonly SnapshotStore store = new(Task, Place);
    private readonly List<string> reports = [];

    [Fact]
    public void A_large_snapshot_is_split_into_messages_under_1_MB_and_comes_back_whole()
    {
        var state = Noise(1, 3_000_000);
        var chunks = store.Chunks(state, 42);
        Assert.All(chunks, chunk => Assert.InRange(chunk.Value.Length + chunk.Key!.Length, 1, 950_000));
        var restored = Latest(chunks)!;
        Assert.Equal((42, true), (restored.Offset, state.AsSpan().SequenceEqual(restored.State)));
    }

    [Fact]
    public void After_compaction_a_half_written_snapshot_and_a_damaged_one_still_leave_a_third()
    {
        var written = Enumerable.Range(1, 7).SelectMany(offset => store.Chunks(Noise(offset, 1_000_000), offset)).SkipLast(1).ToList();
        written[^2].Value[100] ^= 1;
        var compacted = written.AsEnumerable().Reverse().DistinctBy(record => Encoding.UTF8.GetString(record.Key!)).Reverse();
        Assert.Equal(5, Latest(compacted)!.Offset);
        Assert.Equal(3, reports.Count);
    }

    [Fact]
    public void Another_tasks_snapshot_is_passed_over() => Assert.Null(Latest(new SnapshotStore(new("in", 11), Place).Chunks([1], 1)));

    [Fact]
    public void A_snapshot_of_a_later_format_is_refused_and_not_taken_for_damage()
    {
        var chunk = store.Chunks([1], 1)[0];
        chunk.Value[SHA256.HashSizeInBytes] = 2;
        SHA256.HashData(chunk.Value.AsSpan(SHA256.HashSizeInBytes), chunk.Value);
        Assert.Throws<NotSupportedException>(() => Latest([chunk]));
    }

    [Fact]
    public void A_stored_tick_snapshot_of_format_1_opens_whole()
    {
        var bytes = File.ReadAllBytes(Repository.File("tests/StreamRisk.Tests/Kafka/Snapshots/Fixtures/ticks-v1.bin"));
        Assert.Equal("186a87412329864434b5d49afd9bf83f8277e347940c26baa60ac5a8f6f3df7d", Convert.ToHexStringLower(SHA256.HashData(bytes)));
        var snapshot = Latest([new("snapshots", "in/1/1/0"u8.ToArray(), bytes)])!;
        var gate = Stored.Read<TickTaskState>(snapshot.State).Gates["u"];
        Assert.Equal((42, 100, 90, 91), (snapshot.Offset, gate.Prints[0].Price, gate.Prints[0].Held[0].Price, gate.Clock.Early[0].Tick.Price));
    }

    private static byte[] Noise(int seed, int length)
    {
        var bytes = new byte[length];
        new Random(seed).NextBytes(bytes);
        return bytes;
    }

    private Snapshot? Latest(IEnumerable<OutputRecord> records) =>
        new SnapshotStore(Task, Place).Latest(records.Select((record, offset) => new InputRecord(Place, offset, record.Key, record.Value, default)).Reverse(), reports.Add);
}
