using System.Net;
using System.Text.Json;
using Confluent.Kafka;
using StreamRisk.Kafka.Stages;

namespace StreamRisk.Tests.Monitor.Readiness;

/// <summary>The ways in which a stage or a bar can stop. Each fails readiness and fires an alert, and nothing is lost by it.</summary>
public class StallTests
{
    private const string Soon = "stalledAfter: 6s";

    [Theory]
    [InlineData("bars")]
    [InlineData("risk")]
    public void A_commit_that_never_returns_is_given_up_and_the_stage_goes_on_by_itself(string stage)
    {
        using var scenario = new Scenario(new(tickPartitions: 3), bars: 120, idleAfter: "1h", kafka: Soon);
        using var never = new ManualResetEventSlim();
        var hangs = 0;
        using var monitor = new HostedMonitor(scenario.Config, FaultyLog.In(stage, call =>
        {
            if (call == nameof(IStageLog.Commit) && Interlocked.Exchange(ref hangs, 0) == 1)
            {
                never.Wait();
            }
        })).Ready();
        scenario.Send(0, 60);
        scenario.AwaitBar(58);

        hangs = 1;
        scenario.Send(60, 120);
        monitor.AssertStalls("waits for Kafka to commit", "StreamRiskStageStalled");
        scenario.AssertAsOffline(118);
        Assert.Equal(HttpStatusCode.OK, monitor.Ready().StatusOf("/healthz"));
        never.Set();
    }

    [Fact]
    public void A_stage_that_hangs_where_nothing_can_free_it_fails_the_liveness_probe_too()
    {
        using var scenario = new Scenario(new(), bars: 1, kafka: "stalledAfter: 2s");
        using var free = new ManualResetEventSlim(true);
        using var monitor = new HostedMonitor(scenario.Config, FaultyLog.In("risk", _ => free.Wait())).Ready();
        free.Reset();
        monitor.AssertStalls("The risk stage has committed nothing", "StreamRiskStageStalled");
        Wait.Until(() => monitor.StatusOf("/healthz") == HttpStatusCode.ServiceUnavailable, "liveness to fail");
        free.Set();
    }

    [Fact]
    public void A_stage_that_fails_at_each_commit_is_never_ready_between_its_tries()
    {
        using var scenario = new Scenario(new(tickPartitions: 3), bars: 120, idleAfter: "1h");
        var (refusing, refusals) = (true, 0);
        using var monitor = new HostedMonitor(scenario.Config, FaultyLog.In("risk", call =>
        {
            if (refusing && call == nameof(IStageLog.Commit))
            {
                refusals++;
                throw new KafkaException(ErrorCode.NotEnoughReplicas);
            }
        }));
        scenario.Send(0, 120);
        monitor.AssertStalls("The risk stage failed", "StreamRiskNotReady");
        var until = refusals + 2;
        Wait.Until(() => monitor.StatusOf("/readyz") == HttpStatusCode.OK || refusals >= until, "two more tries");
        Assert.True(refusals >= until);

        refusing = false;
        scenario.AssertAsOffline(118);
        monitor.Ready();
    }

    [Fact]
    public void A_partition_that_holds_back_a_bar_while_ticks_arrive_is_named()
    {
        using var scenario = new Scenario(new(tickPartitions: 4), bars: 3000, idleAfter: "1h", kafka: "stalledAfter: 3s");
        using var monitor = new HostedMonitor(scenario.Config).Ready();
        var bar = 0;
        Wait.Until(() =>
        {
            scenario.Send(bar, ++bar);
            return monitor.Text("/readyz").Contains("The bar of u", StringComparison.Ordinal);
        }, "the stall");
        monitor.AssertStalls($"{scenario.Broker.Ticks}[3]", "StreamRiskBarsStalled");
        var held = monitor.Get<JsonElement>("/api/status").GetProperty("universes")[0].GetProperty("held");
        Assert.Equal([3], held.GetProperty("by").EnumerateArray().Select(each => each.GetProperty("partition").GetInt32()));

        for (var step = 1; step <= 3 * bar; step++)
        {
            scenario.Broker.Tick("BANK1", Scenario.Start.AddSeconds((20 * step) - 10), scenario.Ticks.First(tick => tick.Symbol == 0).Price, partition: 3);
        }

        scenario.Broker.Flush();
        scenario.AwaitBar(bar - 2);
        monitor.Ready();
    }

    [Fact]
    public void A_broker_that_does_not_answer_fails_readiness_but_never_liveness()
    {
        using var scenario = new Scenario(new(embedded: true), bars: 1, kafka: "stalledAfter: 1s");
        using var monitor = new HostedMonitor(scenario.Config).Ready();
        scenario.Broker.Embedded!.SetReachable(false);
        monitor.AssertStalls("Cannot reach Kafka", "StreamRiskNotReady");
        Thread.Sleep(TimeSpan.FromSeconds(12));
        Assert.Equal(HttpStatusCode.OK, monitor.StatusOf("/healthz"));
        scenario.Broker.Embedded.SetReachable(true);
        monitor.Ready();
    }
}
