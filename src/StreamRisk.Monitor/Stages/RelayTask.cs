using System.Text;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Kafka.Records;
using StreamRisk.Kafka.Stages;
using StreamRisk.MarketData.Feeds.Registry;

namespace StreamRisk.Monitor.Stages;

/// <summary>The last record that a universe has been through, and the latest timestamp up to it.</summary>
internal sealed record RelayMark(long Offset, DateTime Stamp)
{
    /// <summary>The timestamp counts too, because a topic that was made anew begins again at offset 0.</summary>
    public bool Covers(in InputRecord record) => record.Offset <= Offset && record.Time <= Stamp;
}

/// <param name="Universes">Those that have been sent every message so far.</param>
/// <param name="Marks">By universe. Null in the first release's snapshots.</param>
/// <param name="Memory">The reader's.</param>
/// <param name="Basis">The reader's.</param>
internal sealed record RelayTaskState(
    IReadOnlyList<string> Universes, IReadOnlyDictionary<string, RelayMark>? Marks = null, ReadingPlace? Place = null, RowMemory? Memory = null, int Era = 0, string? Basis = null);

/// <summary>A partition of positions, corporate actions or instruments: each message goes to journals, or is rejected.</summary>
internal sealed class RelayTask(
    IMessageReader reader, Outputs outputs, IReadOnlyList<string> universes, TimeProvider time, RelayTaskState? saved, bool mayBeCompacted = false) : IStageTask
{
    private const int LongestText = 16 << 10;

    // A record that is stamped ahead of the clock gets a later time each time that it is read, so an engine would not know it for a repeat.
    private readonly Dictionary<string, RelayMark> marks = saved?.Marks?.Where(mark => universes.Contains(mark.Key) && !IsOutdated(saved, reader)).ToDictionary() ?? [];

    private readonly CompactionWatch compaction = new(mayBeCompacted, saved is null || universes.Except(saved.Universes).Any() ? new(Next: 0) : saved.Place ?? new(Next: null));

    private int era = (saved?.Era ?? 0) + (IsOutdated(saved, reader) ? 1 : 0);

    public bool Settled => true;

    // A new universe needs the positions that were sent before it.
    public bool StartsOver => IsOutdated(saved, reader) || (saved is not null && universes.Except(saved.Universes).Any());

    public SnapshotNeed SnapshotNeed { get; private set; }

    public void Process(in InputRecord record, Outbox outbox)
    {
        var (entries, fault) = reader.Read(record, OriginOf(record));
        if (fault is not null)
        {
            outputs.Reject(outbox, record, fault.Reason, fault.Message);
        }

        SnapshotNeed = SnapshotNeed.Required;
        var behind = Advance(record);
        foreach (var entry in entries.Where(entry => behind.Contains(entry.Universe)))
        {
            outputs.Journal(outbox, entry.Universe, compaction.Judge(entry, outbox));
        }
    }

    public bool TryPassOver(in InputRecord record, Exception error, Outbox outbox)
    {
        if (error is FeedUnavailableException)
        {
            return false;
        }

        Advance(record);
        outputs.Reject(outbox, record, RejectReasons.Failed, $"The monitor failed on it twice: {error.Message}");
        foreach (var entry in reader.Refuse(OriginOf(record)))
        {
            outputs.Journal(outbox, entry.Universe, entry.Event);
        }

        return true;
    }

    public void Rewind()
    {
        marks.Clear();
        era++;
    }

    public bool Work(Outbox outbox) => false;

    public void Pulse(Pulse pulse, Outbox outbox)
    {
        if (compaction.Hear(pulse))
        {
            SnapshotNeed = SnapshotNeed.Required;
        }
    }

    public byte[] Save()
    {
        SnapshotNeed = SnapshotNeed.None;
        return Stored.Write(new RelayTaskState(universes, marks, compaction.Place, reader.Memory, era, reader.Basis));
    }

    public void Dispose() => reader.Dispose();

    private static bool IsOutdated(RelayTaskState? saved, IMessageReader reader) => saved is not null && saved.Basis != reader.Basis;

    private static string Text(ReadOnlySpan<byte> bytes) => Encoding.UTF8.GetString(bytes[..Math.Min(bytes.Length, LongestText)]);

    /// <summary>Moves the marks up to this record, and gives the universes that had not been through it.</summary>
    private HashSet<string> Advance(in InputRecord record)
    {
        compaction.Reach(record.Offset, time.GetUtcNow().UtcDateTime);
        HashSet<string> behind = [];
        foreach (var universe in universes)
        {
            var mark = marks.GetValueOrDefault(universe);
            if (mark?.Covers(record) != true)
            {
                behind.Add(universe);
                marks[universe] = new(record.Offset, mark?.Stamp > record.Time ? mark.Stamp : record.Time);
            }
        }

        return behind;
    }

    private Origin OriginOf(in InputRecord record)
    {
        var received = time.GetUtcNow().UtcDateTime;
        var written = record.Time > DateTime.UnixEpoch && record.Time < received ? record.Time : received;
        return new(record.Partition.Topic, record.Partition.Number, record.Offset, record.Key is null ? null : Text(record.Key), Text(record.Value), written) { Era = era };
    }
}
