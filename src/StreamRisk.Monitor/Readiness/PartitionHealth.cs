using StreamRisk.Kafka.Records;
using StreamRisk.Kafka.Stages;

namespace StreamRisk.Monitor.Readiness;

/// <summary>One partition of a stage.</summary>
/// <param name="Lag">Null until the broker has said where it ends.</param>
/// <param name="Failure">Why its task is halted.</param>
internal sealed record PartitionHealth(PartitionId Partition, long? Lag = null, string? Failure = null, Hindrance? Hindrance = null, DateTime HinderedSince = default)
{
    /// <summary>What keeps it from being worked off, however briefly so far.</summary>
    public string? Cause => Failure ?? Hindrance switch
    {
        Kafka.Stages.Hindrance.NoLeader => "Its leader does not answer.",
        Kafka.Stages.Hindrance.OpenTransaction => "A producer has an open transaction in it.",
        _ => null,
    };

    public bool IsStalled(DateTime now, StallLimits limits) => Failure is not null
        || (Hindrance is { } hindrance && now - HinderedSince > (hindrance == Kafka.Stages.Hindrance.NoLeader ? limits.Bars : limits.LongWork));
}
