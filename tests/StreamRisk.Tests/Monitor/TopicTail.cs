using System.Collections.Concurrent;
using System.Text.Json;
using Confluent.Kafka;
using StreamRisk.Contracts;

namespace StreamRisk.Tests.Monitor;

/// <summary>Collects the committed messages of a topic, from its beginning, until it is disposed.</summary>
internal sealed class TopicTail<T> : IDisposable
{
    private readonly ConcurrentQueue<(string? Key, string Json, T Message)> received = new();
    private readonly CancellationTokenSource stop = new();
    private readonly Task reading;

    public TopicTail(string address, string topic) => reading = Task.Factory.StartNew(() => Read(address, topic), TaskCreationOptions.LongRunning);

    public List<T> All => [.. received.Select(each => each.Message)];

    public List<(string? Key, string Json, T Message)> Records => [.. received];

    public bool Has(Func<T, bool> wanted) => received.Any(each => wanted(each.Message));

    public T Await(Func<T, bool> wanted) => Wait.For(() => All.FirstOrDefault(wanted), $"a {typeof(T).Name} among {received.Count}");

    public void Dispose()
    {
        stop.Cancel();
        reading.Wait();
        stop.Dispose();
    }

    private void Read(string address, string topic)
    {
        var config = new ConsumerConfig { BootstrapServers = address, GroupId = "tail", EnableAutoCommit = false, FetchWaitMaxMs = 50, ReconnectBackoffMaxMs = 500, AllowAutoCreateTopics = false };
        using var consumer = new ConsumerBuilder<string?, string>(config).SetLogHandler((_, _) => { }).SetErrorHandler((_, _) => { }).Build();
        using var admin = new DependentAdminClientBuilder(consumer.Handle).Build();
        while (!stop.IsCancellationRequested)
        {
            try
            {
                if (consumer.Assignment.Count == 0)
                {
                    var partitions = admin.GetMetadata(TimeSpan.FromSeconds(2)).Topics.Find(each => each.Topic == topic)?.Partitions ?? [];
                    consumer.Assign(partitions.Select(partition => new TopicPartitionOffset(topic, partition.PartitionId, Offset.Beginning)));
                }

                while (!stop.IsCancellationRequested && consumer.Consume(TimeSpan.FromMilliseconds(100)) is { Message: var message })
                {
                    received.Enqueue((message.Key, message.Value, JsonSerializer.Deserialize<T>(message.Value, Wire.Json)!));
                }
            }
            catch (KafkaException)
            {
                // The broker is down, or the topic is not there yet.
            }
        }
    }
}
