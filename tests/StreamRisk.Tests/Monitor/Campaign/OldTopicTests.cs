using System.Diagnostics;
using Confluent.Kafka;
using static System.FormattableString;

namespace StreamRisk.Tests.Monitor.Campaign;

public class OldTopicTests(ITestOutputHelper output)
{
    [Fact]
    public void Snapshots_are_found_behind_the_offsets_that_compaction_has_removed()
    {
        TestBroker.SkipUnlessReal();
        var offsets = Scenario.Long ? 4_000_000 : 50_000;
        using var scenario = new Scenario(new(tickPartitions: 4), bars: 120);
        var topic = $"{scenario.Broker.Group}.snapshots";
        using var admin = new AdminClientBuilder([new("bootstrap.servers", scenario.Broker.Address)]).Build();
        Dictionary<string, string> compactedAtOnce = new() { ["cleanup.policy"] = "compact", ["segment.ms"] = "1000", ["min.cleanable.dirty.ratio"] = "0" };
        Wait.For(() => admin.CreateTopicsAsync([new() { Name = topic, NumPartitions = 1, ReplicationFactor = -1, Configs = compactedAtOnce }]).Wait(30_000) ? topic : null, "the topic");
        using (var first = MonitorProcess.Run(scenario.Config).Ready())
        {
            scenario.Send(0, 60);
            scenario.AwaitBar(60);
            Assert.Equal(0, first.Stop());
        }

        var young = SecondsToStart(scenario);
        Age(scenario.Broker, topic, offsets);
        var old = SecondsToStart(scenario);
        output.WriteLine(Invariant($"Ready after {young:F1} s on a new topic, and after {old:F1} s behind {offsets:N0} offsets: {old / young:F2} times as long."));

        using var last = MonitorProcess.Run(scenario.Config).Ready();
        Assert.Contains($"{scenario.Broker.Ticks}[0] resumes from a snapshot", last.Log);
        scenario.Send(60, 120);
        scenario.AssertAsOffline(118);
    }

    // It is killed, so that it leaves no new snapshot. Its session has ended before the next start.
    private static double SecondsToStart(Scenario scenario)
    {
        var clock = Stopwatch.StartNew();
        MonitorProcess.Run(scenario.Config).Ready().Dispose();
        var seconds = clock.Elapsed.TotalSeconds;
        Thread.Sleep(8000);
        return seconds;
    }

    private static void Age(TestBroker broker, string topic, int offsets)
    {
        for (var sent = 1; sent <= offsets; sent++)
        {
            broker.Send(topic, $"gone/0/{sent % 3}/0", "old", partition: 0);
            if (sent % 50_000 == 0)
            {
                broker.Flush();
            }
        }

        // Only a further record closes the last segment.
        using var reader = new ConsumerBuilder<Ignore, Ignore>(new ConsumerConfig { BootstrapServers = broker.Address, GroupId = "look", EnableAutoCommit = false }).Build();
        Wait.Until(() =>
        {
            Thread.Sleep(1500);
            broker.Send(topic, "gone/0/0/0", "old", partition: 0);
            reader.Assign(new TopicPartitionOffset(topic, 0, 0));
            return Enumerable.Range(0, 1000).Any(_ => reader.Consume(TimeSpan.FromSeconds(2))?.Offset >= offsets);
        }, "compaction");
    }
}
