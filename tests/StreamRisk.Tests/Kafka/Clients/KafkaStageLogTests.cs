using System.Diagnostics;
using StreamRisk.Kafka.Clients;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Kafka.Stages;
using StreamRisk.Tests.Kafka.Stages;
using StreamRisk.Tests.Monitor;

namespace StreamRisk.Tests.Kafka.Clients;

public class KafkaStageLogTests
{
    [Fact]
    public void A_fit_that_outlasts_the_poll_interval_causes_no_rebalance()
    {
        // Six seconds is the shortest session that Kafka allows by default.
        using var broker = new TestBroker(tickPartitions: 1);
        var cluster = new KafkaCluster(broker.Address, new Dictionary<string, string> { ["max.poll.interval.ms"] = "6000", ["session.timeout.ms"] = "6000" });
        var stage = new CountingStage(broker.Group) { Blocked = true };
        using var admin = new ClusterAdmin(cluster);
        admin.Ensure([.. ((string[])["snapshots", "numbers", "heartbeats"]).Select(topic => new TopicSpec(broker.Group + topic, 1))], warning => Assert.Fail(warning));
        broker.Send(broker.Ticks, null, [3]);
        broker.Flush();

        var commitEvery = TimeSpan.FromMilliseconds(100);
        using var log = new KafkaStageLog(cluster, new(broker.Group, [broker.Ticks], admin.IsEmbedded, commitEvery), stage, TimeProvider.System, default);
        using var runner = new StageRunner(stage, log, stage, commitEvery, TimeProvider.System);
        void RunUntil(Func<bool> condition, string what) => Wait.Until(() =>
        {
            runner.Turn();
            return condition();
        }, what);

        log.Subscribe(runner);
        RunUntil(() => stage.Opened > 0, "the partition");
        var blocked = Stopwatch.StartNew();
        RunUntil(() => blocked.Elapsed > TimeSpan.FromSeconds(9), "the interval to pass");
        Assert.Empty(stage.Notices);
        stage.Blocked = false;
        RunUntil(() => stage.Notices.Count == 3, "the work");
        Assert.Equal(1, stage.Opened);
    }
}
