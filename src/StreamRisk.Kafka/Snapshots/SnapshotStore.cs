using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using StreamRisk.Kafka.Records;

namespace StreamRisk.Kafka.Snapshots;

/// <summary>
/// The snapshots of one task, in one partition of a compacted topic. Generations take turns among three sets of keys,
/// so that compaction leaves two whole ones even while a third is half written.
/// </summary>
/// <param name="generation">Of the snapshot that the task was opened from.</param>
internal sealed class SnapshotStore(PartitionId task, PartitionId place, long generation = 0)
{
    public const int ChunkSize = 900_000;
    private const int KeySets = 3;

    private readonly byte[] prefix = PrefixOf(task);

    /// <summary>How the keys of a task's snapshots begin.</summary>
    public static byte[] PrefixOf(PartitionId task) => Encoding.UTF8.GetBytes($"{task.Topic}/{task.Number}/");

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
}
