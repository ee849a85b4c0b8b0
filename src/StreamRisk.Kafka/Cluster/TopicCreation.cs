using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace StreamRisk.Kafka.Cluster;

/// <summary>Creates topics, and does without their segment settings where those are refused, as serverless clusters do.</summary>
/// <param name="request">Gives the errors, by topic.</param>
internal sealed class TopicCreation(Func<List<TopicSpecification>, Dictionary<string, Error>> request)
{
    /// <summary>Gives the reason for each topic that could not be created.</summary>
    public Dictionary<string, string> Create(IReadOnlyList<TopicSpec> topics, Action<string> warn)
    {
        var refusals = Try(topics, setting => true);
        var again = topics.Where(topic => refusals.TryGetValue(topic.Name, out var error) && !IsDenial(error) && topic.Config?.Keys.Any(IsOfSegments) == true).ToList();
        var stillRefused = Try(again, setting => !IsOfSegments(setting));
        if (again.Select(topic => topic.Name).Except(stillRefused.Keys).ToList() is [var first, ..] plain)
        {
            warn($"The cluster refuses segment settings ({refusals[first].Reason}), so {string.Join(", ", plain)} have its own. They are compacted later, and take more space.");
        }

        return refusals.ExceptBy(again.Select(topic => topic.Name), refusal => refusal.Key).Concat(stillRefused)
            .ToDictionary(refusal => refusal.Key, refusal => IsDenial(refusal.Value) ? "this user has no right to Create it" : refusal.Value.Reason);
    }

    private static bool IsOfSegments(string setting) => setting.StartsWith("segment.", StringComparison.Ordinal);

    private static bool IsDenial(Error error) => error.Code is ErrorCode.TopicAuthorizationFailed or ErrorCode.ClusterAuthorizationFailed;

    private Dictionary<string, Error> Try(IReadOnlyList<TopicSpec> topics, Func<string, bool> keeps)
    {
        var requested = topics.Select(topic => new TopicSpecification
        {
            Name = topic.Name,
            NumPartitions = topic.Partitions,
            ReplicationFactor = -1,
            Configs = new(topic.Config?.Where(setting => keeps(setting.Key)) ?? []) { ["cleanup.policy"] = topic.Compacted == true ? "compact" : "delete" },
        });
        return topics.Count == 0 ? [] : request([.. requested]).Where(result => result.Value.IsError && result.Value.Code != ErrorCode.TopicAlreadyExists).ToDictionary();
    }
}
