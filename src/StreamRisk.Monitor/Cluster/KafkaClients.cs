using StreamRisk.Kafka.Cluster;
using StreamRisk.MarketData;

namespace StreamRisk.Monitor.Cluster;

internal static class KafkaClients
{
    /// <summary>The first client of a command, and so the one at which librdkafka refuses a bad setting.</summary>
    public static ClusterAdmin Admin(KafkaCluster cluster)
    {
        try
        {
            return new(cluster);
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            throw new InputException($"kafka.client: {cluster.Scrub(error.Message)}");
        }
    }
}
