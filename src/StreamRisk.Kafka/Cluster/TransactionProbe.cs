using Confluent.Kafka;

namespace StreamRisk.Kafka.Cluster;

/// <summary>
/// Finds out whether a group's members could begin transactions, and begins none. It asks for an id that no member has, with a
/// timeout that no broker allows. A broker checks the right first and the timeout second, before it stores anything.
/// </summary>
internal static class TransactionProbe
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    /// <summary>Null if they could.</summary>
    public static string? Problem(KafkaCluster cluster, string group)
    {
        using var producer = cluster.Producer(new(), new() { TransactionalId = $"{group}-check", TransactionTimeoutMs = int.MaxValue });
        try
        {
            producer.InitTransactions(Patience);
            return null;
        }
        catch (KafkaException error)
        {
            return error.Error.Code == ErrorCode.InvalidTransactionTimeout
                ? null
                : MissingRights.Behind(error.Error, group, () => null)
                    ?? $"The cluster begins no transaction for {group} ({cluster.Scrub(error.Error.Reason)}). If it has none, set kafka.transactions: false.";
        }
    }
}
