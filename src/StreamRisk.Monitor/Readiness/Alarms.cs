using Microsoft.Extensions.Logging;
using StreamRisk.Kafka.Records;

namespace StreamRisk.Monitor.Readiness;

/// <summary>Counts and logs the losses that the monitor goes on after.</summary>
internal sealed class Alarms(ILogger log)
{
    private long offsetsLost, snapshotsDamaged;

    public long OffsetsLostCount => Interlocked.Read(ref offsetsLost);

    public long SnapshotsDamagedCount => Interlocked.Read(ref snapshotsDamaged);

    public void OffsetsLost(PartitionId partition, string problem)
    {
        Interlocked.Increment(ref offsetsLost);
        log.OffsetsLost(partition, problem);
    }

    public void SnapshotDamaged(PartitionId partition, string problem)
    {
        Interlocked.Increment(ref snapshotsDamaged);
        log.SnapshotDamaged(partition, problem);
    }
}
