using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace StreamRisk.Kafka.Cluster;

/// <summary>Sentences that name a right and what it is missing on. Kafka's own errors name neither.</summary>
internal static class MissingRights
{
    /// <param name="granted">As the cluster lists them. It has just described the thing, so a list without Describe is not to be believed.</param>
    public static IReadOnlyList<AclOperation> Among(IEnumerable<AclOperation> needed, IReadOnlyList<AclOperation>? granted) =>
        granted is not null && granted.Contains(AclOperation.Describe) ? [.. needed.Except(granted)] : [];

    /// <summary>Null if none is missing.</summary>
    public static string? On(IEnumerable<TopicStanding> topics)
    {
        var sentences = topics.Where(topic => topic.Lacks.Count > 0 && !topic.Spec.IsUnasked)
            .GroupBy(topic => string.Join(" and ", topic.Lacks), topic => topic.Name)
            .Select(alike => OnTopics(alike.Key, [.. alike]))
            .ToList();
        return sentences.Count == 0 ? null : string.Join(' ', sentences);
    }

    public static string OnTopics(string right, IReadOnlyList<string> topics) => Sentence(right, $"the topic{(topics.Count == 1 ? "" : "s")} {string.Join(", ", topics)}");

    public static string OnGroup(string group) => Sentence("Read", $"the group {group}");

    public static string OnTransactionalIds(string group) =>
        $"{Sentence("Write", $"the transactional ids that begin with {group}-")} Grant it, or set kafka.transactions: false.";

    /// <summary>Null for an error that is about no right.</summary>
    /// <param name="group">Of the client that failed.</param>
    /// <param name="onTopics">Finds out which topics it was.</param>
    public static string? Behind(Error error, string group, Func<string?> onTopics)
    {
        // A fatal or an abortable error has a code of its own, and the cause in its text.
        bool Is(ErrorCode code, string words) => error.Code == code || error.Reason.Contains($"{words} authorization failed", StringComparison.OrdinalIgnoreCase);

        return Is(ErrorCode.GroupAuthorizationFailed, "group") ? OnGroup(group)
            : Is(ErrorCode.TransactionalIdAuthorizationFailed, "transactional id") ? OnTransactionalIds(group)
            : Is(ErrorCode.ClusterAuthorizationFailed, "cluster") ? Sentence("IdempotentWrite", "the cluster")
            : Is(ErrorCode.TopicAuthorizationFailed, "topic") ? onTopics()
            : null;
    }

    private static string Sentence(string right, string resource) => $"This user needs {right} on {resource}, and does not have it.";
}
