using System.Text;
using System.Text.Json;
using StreamRisk.Configuration;
using StreamRisk.Contracts;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Kafka.Records;
using StreamRisk.Kafka.Stages;
using StreamRisk.Monitor.Cluster;
using StreamRisk.Monitor.Stages;
using StreamRisk.Tests.Configuration;

namespace StreamRisk.Tests.Monitor.Stages;

/// <summary>Gives records to a task of the first stage, with no broker, and shows what it puts out.</summary>
internal sealed class StageBench : TimeProvider
{
    public static readonly DateTime Noon = new(2024, 3, 5, 12, 0, 0, DateTimeKind.Utc);

    private readonly Topology topology;

    public StageBench(string yaml)
    {
        Settings = Configs.Load(yaml);
        topology = new(Settings);
        Outputs = new(Settings, topology);
    }

    public MonitorSettings Settings { get; }

    public Outputs Outputs { get; }

    public Outbox Outbox { get; } = new();

    public DateTime Now { get; set; } = Noon;

    public List<Reject> Rejects =>
        [.. Outbox.Records.Where(record => record.Topic == Settings.Kafka.Topics.Rejects).Select(record => JsonSerializer.Deserialize<Reject>(record.Value, Wire.Json)!)];

    public override DateTimeOffset GetUtcNow() => Now;

    public List<JournalEvent> Journal(string universe) =>
    [
        .. from record in Outbox.Records
           where new PartitionId(record.Topic, record.Partition ?? -1) == topology.Journal(universe)
           select Stored.Read<JournalEvent>(record.Value),
    ];

    public void Send(IStageTask task, string? value, string? key = null, DateTime? written = null, long offset = 0) => task.Process(
        new(new("in", 0), offset, key is null ? null : Encoding.UTF8.GetBytes(key), value is null ? null : Encoding.UTF8.GetBytes(value), written ?? Now), Outbox);
}
