using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using StreamRisk.Kafka.Records;

namespace StreamRisk.Kafka.Snapshots;

/// <param name="Offset">The input offset to go on from. Null before any input.</param>
internal sealed record Snapshot(byte[] State, long? Offset);

/// <summary>
/// The snapshots of one task, in one partition of a compacted topic. Generations take turns among three sets of keys,
/// so that compaction leaves two whole ones even while a third is half written.
/// </summary>
internal sealed class SnapshotStore(PartitionId task, PartitionId place)
{
    public const int ChunkSize = 900_000;
    private const int KeySets = 3;

    private readonly byte[] prefix = Encoding.UTF8.GetBytes($"{task.Topic}/{task.Number}/");
    private long generation;

    public IReadOnlyList<OutputRecord> Chunks(byte[] state, long? offset)
    {
        var packed = new byte[BrotliEncoder.GetMaxCompressedLength(state.Length) + state.Length / 8];
        if (!BrotliEncoder.TryCompress(state, packed, out var length, quality: 1, window: 22))
        {
            throw new InvalidOperationException($"The state of {task} did not fit its buffer.");
        }

        generation++;
        var stamp = BitConverter.ToInt64(SHA256.HashData(packed.AsSpan(0, length)));
        var count = (length + ChunkSize - 1) / ChunkSize;
        return [.. Enumerable.Range(0, count).Select(index =>
        {
            var data = packed.AsMemory(index * ChunkSize, Math.Min(ChunkSize, length - index * ChunkSize));
            byte[] key = [.. prefix, .. Encoding.UTF8.GetBytes($"{generation % KeySets}/{index}")];
            return new OutputRecord(place.Topic, key, new SnapshotChunk(generation, stamp, offset ?? -1, index, count, data).ToBytes(), place.Number);
        })];
    }

    /// <summary>The newest whole snapshot. Each newer one that is damaged or incomplete is reported.</summary>
    public Snapshot? Latest(IEnumerable<InputRecord> newestFirst, Action<string> report)
    {
        var partial = new Dictionary<(long Generation, long Stamp, long Offset), SortedDictionary<int, SnapshotChunk>>();
        Snapshot? found = null;
        foreach (var record in newestFirst.Where(record => record.Key.AsSpan().StartsWith(prefix)))
        {
            if (SnapshotChunk.Parse(record.Value) is not { } chunk)
            {
                report($"the message at offset {record.Offset} of {place} fails its checksum");
                continue;
            }

            var id = (chunk.Generation, chunk.Stamp, chunk.Offset);
            var chunks = partial.TryGetValue(id, out var known) ? known : partial[id] = [];
            chunks[chunk.Index] = chunk;
            if (chunks.Count == chunk.Count)
            {
                partial.Remove(id);
                (generation, found) = (chunk.Generation, new(Unpack(chunks.Values), chunk.Offset < 0 ? null : chunk.Offset));
                break;
            }
        }

        foreach (var (id, chunks) in partial)
        {
            report($"snapshot {id.Generation} in {place} has only {chunks.Count} of its {chunks.Values.First().Count} parts");
        }

        return found;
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
}
