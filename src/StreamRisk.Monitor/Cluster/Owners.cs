using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using Confluent.Kafka;
using Microsoft.Extensions.Hosting;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Kafka.Records;

namespace StreamRisk.Monitor.Cluster;

/// <summary>Which instance serves each universe, as each has written to a small topic, so that any of them can tell a user where to go.</summary>
internal sealed class Owners(Topology topology, ClusterLink link) : BackgroundService
{
    public static readonly TimeSpan RenewedEvery = TimeSpan.FromMinutes(1);

    private readonly ConcurrentDictionary<string, string> urls = new();

    /// <summary>This instance's address. It is set before the stages start.</summary>
    public Func<string> Url { get; set; } = () => "";

    public string? Of(string universe) => urls.GetValueOrDefault(universe) is { } url && url != Url() ? url : null;

    public OutputRecord Claim(string universe) => new(topology.Owners, Encoding.UTF8.GetBytes(universe), Stored.Write(Url()), Partition: 0);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await link.Prepared.WaitAsync(stoppingToken);
        using var reader = link.Cluster.Consumer(new() { FetchWaitMaxMs = 500 }, new() { GroupId = topology.RiskGroup, AutoOffsetReset = AutoOffsetReset.Earliest });
        reader.Assign(new TopicPartitionOffset(topology.Owners, 0, Offset.Beginning));
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(250));
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                while (reader.Consume(TimeSpan.Zero) is { Message: var claim })
                {
                    urls[Encoding.UTF8.GetString(claim.Key ?? [])] = Stored.Read<string>(claim.Value);
                }
            }
            catch (Exception error) when (error is KafkaException or JsonException)
            {
                // Each owner says it again within a minute.
            }
        }
    }
}
