using Confluent.Kafka.Admin;

namespace StreamRisk.Kafka.Cluster;

/// <param name="Config">Set when the topic is created.</param>
/// <param name="Compacted">Whether the topic must be compacted, or must not be. Null when either will do.</param>
/// <param name="Optional">The monitor can run without it.</param>
internal sealed record TopicSpec(string Name, int Partitions, bool? Compacted = null, bool Optional = false, IReadOnlyDictionary<string, string>? Config = null)
{
    /// <summary>What is done with its records.</summary>
    public IReadOnlyList<AclOperation> Rights { get; init; } = [AclOperation.Write];

    /// <summary>The user has not asked for this optional topic, so without the rights to it the monitor does without it.</summary>
    public bool IsUnasked { get; init; }

    /// <summary>Its <c>cleanup.policy</c> is looked up, which takes the right DescribeConfigs.</summary>
    public bool PolicyMatters { get; init; } = Compacted is not null;
}
