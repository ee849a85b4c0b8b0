using StreamRisk.Engine.Messages;
using StreamRisk.Kafka.Records;

namespace StreamRisk.Monitor.Readiness;

/// <summary>A bar whose forecasts should have come.</summary>
/// <param name="Partitions">Those whose ticks have not passed its end. Empty if it waits for a fit.</param>
/// <param name="Stalled">It has lasted too long.</param>
internal sealed record BarHold(DateTime BarEnd, IReadOnlyList<PartitionId> Partitions, TimeSpan Duration, bool Stalled)
{
    /// <summary>How far the times of their ticks are behind those of the topic's others, if that is the cause.</summary>
    public TimeSpan? Lag { get; init; }

    public string Describe(string universe)
    {
        if (Lag is { } lag)
        {
            return $"The bars of {universe} wait for {string.Join(", ", Partitions)}, whose ticks are {lag.TotalSeconds:0} s behind those of the topic's other partitions.";
        }

        var wait = $"The bar of {universe} that ends at {Rfc3339.Of(BarEnd)} has waited {Duration.TotalSeconds:0} s for";
        return Partitions.Count == 0 ? $"{wait} a fit." : $"{wait} {string.Join(", ", Partitions)}, which has no later tick and is not known to be idle. A producer may have a transaction open in it.";
    }
}
