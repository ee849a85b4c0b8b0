using System.Text;
using System.Text.Json;
using StreamRisk.Kafka.Records;
using StreamRisk.Kafka.Stages;

namespace StreamRisk.Tests.Kafka.Stages;

/// <summary>
/// A stage whose right output is plain to see. A record of value n makes it count on by n, one step of work for each
/// number, and now and then, by the clock alone, it also numbers a heartbeat.
/// </summary>
internal sealed class CountingStage(string prefix = "") : IStage, IStageMonitor
{
    public string Prefix => prefix;

    public List<string> Damage { get; } = [];

    public List<object> Notices { get; } = [];

    public int Opened { get; private set; }

    /// <summary>While true, the work waits, as it does for a fit.</summary>
    public bool Blocked { get; set; }

    public bool HasRoom { get; set; } = true;

    public bool HasStateBeforeInput => true;

    /// <summary>Is told each number before it is counted, and may throw.</summary>
    public Action<int> Counting { get; set; } = _ => { };

    /// <summary>The offset of a record that a task always fails on.</summary>
    public long? Poison { get; set; }

    public List<string> Troubles { get; } = [];

    public List<string?> Waits { get; } = [];

    public List<Task> AbandonedCalls { get; } = [];

    public PartitionId? SnapshotsOf(PartitionId partition) => new(prefix + "snapshots", 0);

    public IStageTask Open(PartitionId partition, byte[]? state) => new Counter(this, state is null ? [0, 0, 0] : JsonSerializer.Deserialize<int[]>(state)!);

    public void Committed(Outbox outbox) => Notices.AddRange(outbox.Notices);

    public void SnapshotDamaged(PartitionId partition, string problem) => Damage.Add(problem);

    public void OffsetsLost(PartitionId partition, string problem) => Assert.Fail(problem);

    public void Halted(PartitionId partition, Exception error, Outbox outbox) => outbox.Send(new(prefix + "failures", null, "1"u8.ToArray()));

    void IStageMonitor.Halted(PartitionId partition, Exception error) => Troubles.Add(error.Message);

    void IStageMonitor.Recovered(PartitionId partition) => Troubles.Add("recovered");

    void IStageMonitor.Waiting(string? what) => Waits.Add(what);

    void IStageMonitor.Abandoned(Task call) => AbandonedCalls.Add(call);

    void IStageMonitor.Joined() { }

    void IStageMonitor.Dropped() { }

    void IStageMonitor.Progressed() { }

    void IStageMonitor.Hindered(PartitionId partition, Hindrance? hindrance) { }

    void IStageMonitor.Opened(PartitionId partition, long? snapshotOffset) => Opened++;

    void IStageMonitor.Closed(PartitionId partition) { }

    void IStageMonitor.Lag(PartitionId partition, long records) { }

    private sealed class Counter(CountingStage stage, int[] saved) : IStageTask
    {
        private int count = saved[0], target = saved[1], heartbeats = saved[2], calls;

        public bool Settled => count == target;

        public SnapshotNeed SnapshotNeed { get; private set; }

        public void Process(in InputRecord record, Outbox outbox) => target += record.Offset == stage.Poison ? throw new InvalidDataException("poison") : record.Value![0];

        public bool TryPassOver(in InputRecord record, Exception error, Outbox outbox) => true;

        public bool Work(Outbox outbox)
        {
            if (stage.Blocked || ++calls % 3 == 0)
            {
                return false;
            }

            stage.Counting(count + 1);
            outbox.Send(new(stage.Prefix + "numbers", null, Encoding.UTF8.GetBytes($"{++count}")));
            outbox.Notify(count);
            SnapshotNeed = SnapshotNeed == SnapshotNeed.None ? SnapshotNeed.Wanted : SnapshotNeed;
            return true;
        }

        public void Pulse(Pulse pulse, Outbox outbox)
        {
            if (pulse.Now.Millisecond % 7 == 0)
            {
                outbox.Send(new(stage.Prefix + "heartbeats", null, Encoding.UTF8.GetBytes($"{++heartbeats}")));
                SnapshotNeed = SnapshotNeed.Required;
            }
        }

        public byte[] Save()
        {
            SnapshotNeed = SnapshotNeed.None;
            return JsonSerializer.SerializeToUtf8Bytes(new[] { count, target, heartbeats });
        }

        public void Dispose()
        {
        }
    }
}
