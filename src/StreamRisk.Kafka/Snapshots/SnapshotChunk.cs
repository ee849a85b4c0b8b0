using System.Buffers.Binary;
using System.Security.Cryptography;

namespace StreamRisk.Kafka.Snapshots;

/// <summary>
/// One message of a snapshot. In every version it begins with the SHA-256 of the rest and the version. In version 1
/// the five other fields follow in this order, little-endian, and then the data.
/// </summary>
/// <param name="Stamp">Tells apart two snapshots of one generation, as a replaced member may write.</param>
/// <param name="Offset">The input offset to go on from, or −1 before any input.</param>
internal sealed record SnapshotChunk(long Generation, long Stamp, long Offset, int Index, int Count, ReadOnlyMemory<byte> Data)
{
    public const int Version = 1;
    private const int Sum = SHA256.HashSizeInBytes;
    private const int Header = 36;

    public byte[] ToBytes()
    {
        var bytes = new byte[Sum + Header + Data.Length];
        var body = bytes.AsSpan(Sum);
        BinaryPrimitives.WriteInt32LittleEndian(body, Version);
        BinaryPrimitives.WriteInt64LittleEndian(body[4..], Generation);
        BinaryPrimitives.WriteInt64LittleEndian(body[12..], Stamp);
        BinaryPrimitives.WriteInt64LittleEndian(body[20..], Offset);
        BinaryPrimitives.WriteInt32LittleEndian(body[28..], Index);
        BinaryPrimitives.WriteInt32LittleEndian(body[32..], Count);
        Data.Span.CopyTo(body[Header..]);
        SHA256.HashData(body, bytes);
        return bytes;
    }

    /// <summary>Null when the checksum fails.</summary>
    public static SnapshotChunk? Parse(byte[]? bytes)
    {
        if (bytes is null || bytes.Length < Sum + sizeof(int) || !SHA256.HashData(bytes.AsSpan(Sum)).AsSpan().SequenceEqual(bytes.AsSpan(0, Sum)))
        {
            return null;
        }

        var body = bytes.AsSpan(Sum);
        var version = BinaryPrimitives.ReadInt32LittleEndian(body);
        if (version != Version)
        {
            throw new NotSupportedException($"A snapshot has format {version}, and this release reads format {Version}. Run the release that wrote it, or a later one.");
        }

        return new(
            BinaryPrimitives.ReadInt64LittleEndian(body[4..]),
            BinaryPrimitives.ReadInt64LittleEndian(body[12..]),
            BinaryPrimitives.ReadInt64LittleEndian(body[20..]),
            BinaryPrimitives.ReadInt32LittleEndian(body[28..]),
            BinaryPrimitives.ReadInt32LittleEndian(body[32..]),
            bytes.AsMemory(Sum + Header));
    }
}
