using Confluent.Kafka;

namespace StreamRisk.Client;

/// <summary>Where a group starts in a partition, and what it may miss by that.</summary>
/// <param name="Doubt">Null if it misses nothing.</param>
internal sealed record GroupStart(long Offset, string? Doubt)
{
    /// <param name="held">What the partition holds.</param>
    /// <param name="fromOldest">Whether a group without an offset starts at the oldest message, or at the end.</param>
    public static GroupStart Of(Offset committed, WatermarkOffsets held, bool fromOldest)
    {
        // Each transaction ends with a marker, which takes an offset. A subscriber that stopped right behind a message points at it.
        if (!committed.IsSpecial)
        {
            return committed.Value + 1 == held.Low.Value
                ? new(held.Low, $"offset {committed.Value} was next and is gone. That is a transaction's marker, or one message if the monitor runs without transactions.")
                : new(committed, null);
        }

        // Kafka forgets an idle group's offsets, after which nothing tells it from a new one.
        var start = fromOldest ? held.Low : held.High;
        return new(start, start == 0 ? null : $"the group has no offset, because it is new or its offsets have expired. It starts at offset {start.Value}, and skips all before.");
    }
}
