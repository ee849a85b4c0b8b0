using StreamRisk.Kafka.Cluster;

namespace StreamRisk.Kafka.Clients;

/// <param name="Embedded">The cluster is the embedded broker.</param>
/// <param name="CommitEvery">Sets how long a fetch may wait, since the embedded broker always takes all of that time when it has nothing.</param>
internal sealed record StageGroup(string Name, IReadOnlyList<string> Topics, bool Embedded, TimeSpan CommitEvery)
{
    /// <summary>On the embedded broker transactions succeed, but mean nothing.</summary>
    public bool Transactional { get; init; } = !Embedded;

    /// <summary>A topic as the cluster last showed it, if that is known.</summary>
    public Func<string, TopicStanding?> Standing { get; init; } = _ => null;

    /// <summary>By gzip, which every client can read.</summary>
    public bool Compresses { get; init; } = true;
}
