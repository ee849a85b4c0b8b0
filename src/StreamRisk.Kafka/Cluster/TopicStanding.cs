using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace StreamRisk.Kafka.Cluster;

/// <summary>A topic as the cluster shows it to this user.</summary>
/// <param name="Partitions">Null if it is absent, or hidden.</param>
/// <param name="Lacks">The rights that are known to be missing.</param>
internal sealed record TopicStanding(TopicSpec Spec, int? Partitions, IReadOnlyList<AclOperation> Lacks)
{
    public string Name => Spec.Name;

    /// <summary>To a user with no right on a topic, Kafka does not say whether it exists.</summary>
    public bool IsAbsent => Partitions is null && Lacks.Count == 0;

    /// <summary>It exists, and no right to it is known to be missing.</summary>
    public bool IsUsable => Partitions is not null && Lacks.Count == 0;

    /// <summary>Null unless it is left unread for lack of a right.</summary>
    public string? WhyPassedOver => Spec.IsUnasked && Lacks.Count > 0
        ? $"The topic {Name} is not read, because this user has no right to. It is read once that is granted."
        : null;

    /// <summary>Null if they could not be read, or do not matter.</summary>
    public IReadOnlyDictionary<string, string>? Settings { get; init; }

    /// <summary>Changes when the topic is deleted and made anew. Null, or all zeros, before Kafka 2.8.</summary>
    public string? Id { get; init; }

    public string? Policy => Settings?.GetValueOrDefault("cleanup.policy");

    public bool MayBeCompacted => Policy?.Contains("compact", StringComparison.Ordinal) ?? true;

    /// <summary>Null if its policy is right, or not known.</summary>
    public string? PolicyWarning => Spec.Compacted is { } compacted && (compacted ? "compact" : "delete") is var wanted && (Policy ?? wanted) != wanted
        ? $"The topic {Name} has cleanup.policy={Policy}, so the broker may remove records that are still needed. Set it to {wanted}."
        : null;

    public static TopicStanding Of(TopicSpec spec, TopicDescription found) => found.Error.Code switch
    {
        ErrorCode.TopicAuthorizationFailed => new(spec, null, spec.Rights),
        ErrorCode.NoError when found.Partitions.Count > 0 => new(spec, found.Partitions.Count, MissingRights.Among(spec.Rights, found.AuthorizedOperations)) { Id = found.TopicId?.ToString() },
        _ => new(spec, null, []),
    };
}
