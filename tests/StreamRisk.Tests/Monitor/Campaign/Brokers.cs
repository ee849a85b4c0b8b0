using Confluent.Kafka;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Monitor.Campaign;

/// <summary>The brokers of a real cluster, which the program in STREAMRISK_BROKER_CONTROL ends and starts.</summary>
internal sealed class Brokers(string address) : IDisposable
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);

    private readonly IAdminClient admin = new AdminClientBuilder(new AdminClientConfig { BootstrapServers = address }).SetLogHandler((_, _) => { }).Build();

    public static string? Control => Environment.GetEnvironmentVariable("STREAMRISK_BROKER_CONTROL") is { Length: > 0 } program ? program : null;

    public List<int> Ids => [.. admin.GetMetadata(Timeout).Brokers.Select(broker => broker.BrokerId).Order()];

    /// <param name="verb">kill, stop or start.</param>
    public static void Tell(string verb, int id)
    {
        var result = Cli.RunProgram(Control!, verb, $"{id}");
        Assert.True(result.Status == 0, result.Error);
    }

    public void AwaitAllInSync() => Wait.Until(() =>
    {
        try
        {
            return admin.GetMetadata(Timeout).Topics.SelectMany(topic => topic.Partitions).All(each => each.Leader >= 0 && each.InSyncReplicas.Length == each.Replicas.Length);
        }
        catch (KafkaException)
        {
            return false;
        }
    }, "all replicas to be in sync");

    public void Grow(string topic, int partitions) => admin.CreatePartitionsAsync([new() { Topic = topic, IncreaseTo = partitions }]).GetAwaiter().GetResult();

    public void Dispose() => admin.Dispose();
}
