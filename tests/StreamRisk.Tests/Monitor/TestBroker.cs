using Confluent.Kafka;
using Confluent.Kafka.Admin;
using StreamRisk.Kafka.Embedded;
using StreamRisk.Tests.Support;
using Testcontainers.Kafka;

namespace StreamRisk.Tests.Monitor;

/// <summary>
/// The broker of the integration tests: the one in STREAMRISK_TEST_KAFKA, else a container if Docker answers, else an
/// embedded one. Each instance has topic and group names of its own, so tests can share a cluster.
/// </summary>
internal sealed class TestBroker : IDisposable
{
    private static readonly Lazy<string?> Real = new(() => Environment.GetEnvironmentVariable("STREAMRISK_TEST_KAFKA") is { Length: > 0 } address ? address : StartContainer());

    private readonly IProducer<string?, byte[]?> producer;

    /// <param name="embedded">For a test of the embedded broker itself, or one that takes the broker down.</param>
    public TestBroker(int tickPartitions = 4, bool embedded = false)
    {
        Embedded = embedded || Real.Value is null ? new() : null;
        Address = Embedded?.Address ?? Real.Value!;
        if (Embedded is null)
        {
            using var admin = new AdminClientBuilder(new AdminClientConfig { BootstrapServers = Address }).Build();
            admin.CreateTopicsAsync([new TopicSpecification { Name = Ticks, NumPartitions = tickPartitions, ReplicationFactor = -1 }]).GetAwaiter().GetResult();
        }

        Embedded?.CreateTopic(Ticks, tickPartitions);
        producer = new ProducerBuilder<string?, byte[]?>(new ProducerConfig { BootstrapServers = Address, EnableIdempotence = true }).SetLogHandler((_, _) => { }).Build();
    }

    public EmbeddedBroker? Embedded { get; }

    public string Address { get; }

    public string Group { get; } = $"t{Guid.NewGuid():N}"[..9];

    public string Ticks => $"{Group}-ticks";

    public string Positions => $"{Group}-positions";

    public string Actions => $"{Group}-actions";

    public string Instruments => $"{Group}-instruments";

    public string Forecasts => $"{Group}-forecasts";

    public string Breaches => $"{Group}-breaches";

    public string Models => $"{Group}-models";

    public string Rejects => $"{Group}-rejects";

    public static void SkipUnlessReal() => Assert.SkipWhen(Real.Value is null, "Needs a real broker: set STREAMRISK_TEST_KAFKA, or start Docker.");

    /// <summary>The top of a configuration that uses this broker and these names.</summary>
    public string Yaml(string client = "", string idleAfter = "2s", string more = "") => $$"""
        kafka:
          bootstrap: {{Address}}
          group: {{Group}}
          idleAfter: {{idleAfter}}
          {{more}}
          client: { {{client}} }
          topics: { positions: {{Positions}}, actions: {{Actions}}, instruments: {{Instruments}}, forecasts: {{Forecasts}}, breaches: {{Breaches}}, models: {{Models}}, rejects: {{Rejects}} }
        feeds: [{ topic: {{Ticks}} }]

        """;

    public void Send(string topic, string? key, string value, int? partition = null) => Send(topic, key, System.Text.Encoding.UTF8.GetBytes(value), partition);

    public void Send(string topic, string? key, byte[]? value, int? partition = null) =>
        producer.Produce(new TopicPartition(topic, partition ?? Partition.Any), new() { Key = key, Value = value });

    public void Tick(string symbol, DateTime time, double price, int? partition = null) =>
        Send(Ticks, symbol, System.Text.Json.JsonSerializer.Serialize(new { symbol, time, price }), partition);

    public void Position(string book, string symbol, double quantity)
    {
        Send(Positions, book, System.Text.Json.JsonSerializer.Serialize(new { book, symbol, quantity }));
        Flush();
    }

    public void Flush() => Assert.Equal(0, producer.Flush(TimeSpan.FromSeconds(60)));

    public TopicTail<T> Tail<T>(string topic) => new(Address, topic);

    public void Dispose()
    {
        producer.Dispose();
        Embedded?.Dispose();
    }

    // Testcontainers' own reaper removes the container when the tests end.
    private static string? StartContainer()
    {
        if (!DockerAnswers())
        {
            return null;
        }

        var container = new KafkaBuilder("confluentinc/cp-kafka:7.8.0").Build();
        container.StartAsync().GetAwaiter().GetResult();
        return new Uri(container.GetBootstrapAddress()).Authority;
    }

    private static bool DockerAnswers()
    {
        try
        {
            return Cli.RunProgram("docker", "info").Status == 0;
        }
        catch (System.ComponentModel.Win32Exception)
        {
            return false;
        }
    }
}
