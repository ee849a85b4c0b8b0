using StreamRisk.Configuration;
using StreamRisk.Kafka.Cluster;
using StreamRisk.MarketData;

namespace StreamRisk.Monitor.Cluster;

internal static class KafkaClients
{
    /// <param name="log">Gets librdkafka's log.</param>
    public static KafkaCluster Cluster(string bootstrap, KafkaSettings kafka, Action<ClientLogLine> log) => new(bootstrap, kafka.Client)
    {
        Log = new(log, TimeProvider.System),
        Tokens = kafka.TokenFile is { } path ? TokenSource.OfFile(path, TimeProvider.System)
            : kafka.TokenCommand is { } words ? TokenSource.OfCommand(words, TimeProvider.System)
            : null,
    };

    /// <summary>For the commands that have no log.</summary>
    public static void ToStandardError(ClientLogLine line) => Console.Error.WriteLine($"librdkafka {line.Client} {line.Facility}: {line.Text}");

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
