using System.IO.Compression;
using StreamRisk.Kafka.Records;

namespace StreamRisk.Kafka.Snapshots;

/// <param name="Offset">The input offset to go on from. Null before any input.</param>
internal sealed record Snapshot(byte[] State, long? Offset, long Generation, DateTime Written);

/// <summary>Looks for the newest whole snapshot of one task.</summary>
internal sealed class SnapshotSearch(PartitionId task)
{
    private readonly byte[] prefix = SnapshotStore.PrefixOf(task);
    private readonly Dictionary<(long Generation, long Stamp, long Offset), SortedDictionary<int, SnapshotChunk>> partial = [];

    public Snapshot? Found { get; private set; }

    /// <summary>Reads only until each search has its snapshot. Each newer one that is damaged or incomplete is reported, with its task.</summary>
    public static void Run(IReadOnlyList<SnapshotSearch> searches, IEnumerable<InputRecord> newestFirst, Action<PartitionId, string> report)
    {
        var open = searches.ToList();
        foreach (var record in newestFirst)
        {
            var search = open.Find(each => record.Key.AsSpan().StartsWith(each.prefix));
            search?.Take(record, report);
            if (search?.Found is not null && open.Remove(search) && open.Count == 0)
            {
                break;
            }
        }

        foreach (var search in searches)
        {
            search.ReportIncomplete(report);
        }
    }

    private static byte[] Unpack(IEnumerable<SnapshotChunk> chunks)
    {
        using var packed = new MemoryStream();
        foreach (var chunk in chunks)
        {
            packed.Write(chunk.Data.Span);
        }

        packed.Position = 0;
        using var unpacked = new MemoryStream();
        using var brotli = new BrotliStream(packed, CompressionMode.Decompress);
        brotli.CopyTo(unpacked);
        return unpacked.ToArray();
    }

    private void Take(in InputRecord record, Action<PartitionId, string> report)
    {
        if (SnapshotChunk.Parse(record.Value) is not { } chunk)
        {
            report(task, $"the message at offset {record.Offset} of {record.Partition} fails its checksum");
            return;
        }

        var id = (chunk.Generation, chunk.Stamp, chunk.Offset);
        var chunks = partial.TryGetValue(id, out var known) ? known : partial[id] = [];
        chunks[chunk.Index] = chunk;
        if (chunks.Count == chunk.Count)
        {
            partial.Remove(id);
            Found = new(Unpack(chunks.Values), chunk.Offset < 0 ? null : chunk.Offset, chunk.Generation, record.Time);
        }
    }

    private void ReportIncomplete(Action<PartitionId, string> report)
    {
        foreach (var (id, chunks) in partial)
        {
            report(task, $"snapshot {id.Generation} has only {chunks.Count} of its {chunks.Values.First().Count} parts");
        }
    }
}
