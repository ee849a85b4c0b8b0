namespace StreamRisk.Kafka.Stages;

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

/// <summary>What a task has put out since its last commit.</summary>
internal sealed class Outbox
{
    private readonly List<OutputRecord> records = [];
    private readonly List<object> notices = [];

    /// <summary>True while the task reads again what it had committed before a restart. Nothing is then kept.</summary>
    public bool Replaying { get; set; }

    public IReadOnlyList<OutputRecord> Records => records;

    public IReadOnlyList<object> Notices => notices;

    public long Bytes { get; private set; }

    public bool IsEmpty => records.Count == 0 && notices.Count == 0;

    public void Send(OutputRecord record)
    {
        if (!Replaying)
        {
            records.Add(record);
            Bytes += record.Value.Length;
        }
    }

    /// <summary>Something for the rest of this process to see, once the records sent with it are committed.</summary>
    public void Notify(object notice)
    {
        if (!Replaying)
        {
            notices.Add(notice);
        }
    }

    public void Clear()
    {
        records.Clear();
        notices.Clear();
        Bytes = 0;
    }
}
