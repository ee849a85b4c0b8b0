using StreamRisk.Kafka.Records;

namespace StreamRisk.Kafka.Stages;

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
