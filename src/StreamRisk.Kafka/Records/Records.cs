namespace StreamRisk.Kafka.Records;

internal readonly record struct PartitionId(string Topic, int Number)
{
    public override string ToString() => $"{Topic}[{Number}]";
}

/// <param name="Time">The record's Kafka timestamp.</param>
internal readonly record struct InputRecord(PartitionId Partition, long Offset, byte[]? Key, byte[]? Value, DateTime Time)
{
    /// <summary>With an allowance for the framing, so that empty records count too.</summary>
    public int Size => (Key?.Length ?? 0) + (Value?.Length ?? 0) + 16;
}

/// <param name="Partition">Null leaves the choice to the key.</param>
internal readonly record struct OutputRecord(string Topic, byte[]? Key, byte[] Value, int? Partition = null);
