using System.Net;
using StreamRisk.Contracts;

namespace StreamRisk.Tests.Monitor;

/// <summary>No partition is ever idle here, so a bar closes only when later ticks have come, and the last two never do.</summary>
public class RecoveryTests
{
    [Fact]
    public void Killed_at_random_points_the_monitor_says_what_an_unbroken_one_says()
    {
        var (kills, random) = (Scenario.Long ? 20 : 3, new Random(1));
        using var scenario = new Scenario(new(tickPartitions: 3), bars: 100 * (kills + 1), idleAfter: "1h");
        for (var life = 0; life < kills; life++)
        {
            using var doomed = MonitorProcess.Run(scenario.Config).Ready();
            scenario.Send(100 * life, 100 * (life + 1));
            scenario.AwaitBar(100 * life - 2);
            Thread.Sleep(random.Next(life % 2 == 0 ? 300 : 1500));
        }

        using var monitor = MonitorProcess.Run(scenario.Config);
        scenario.Send(100 * kills, 100 * (kills + 1));
        scenario.AssertAsOffline(100 * (kills + 1) - 2);
        Assert.Contains("resumes from a snapshot", monitor.Log);
    }

    [Fact]
    public void Two_instances_share_the_work_say_where_a_book_is_and_one_takes_over_when_the_other_is_killed()
    {
        using var scenario = new Scenario(new(tickPartitions: 3), bars: 420, idleAfter: "1h");
        List<MonitorProcess> both = [MonitorProcess.Run(scenario.Config).Ready()];
        try
        {
            scenario.Send(0, 220);
            both.Add(MonitorProcess.Run(scenario.Config));
            Wait.Until(() => both.All(each => each.Status.GetProperty("partitions").GetArrayLength() > 1), "both to have partitions");
            scenario.Send(220, 260);
            scenario.AwaitBar(258);
            var owner = Wait.For(() => both.Find(each => each.StatusOf("/api/forecasts?book=desk") == HttpStatusCode.OK), "an owner");
            var other = both.Single(each => each != owner);
            Wait.Until(() => other.Post("/api/what-if", """{"book":"desk","trades":{}}""").Body.ToString().Contains(owner.Url, StringComparison.Ordinal), "the owner's address");
            Assert.StartsWith($"<{owner.Url}/api/forecasts>", other.Header("/api/forecasts", "Link"));
            Assert.DoesNotContain("streamrisk_var{", other.Text("/metrics"));

            scenario.Send(260, 340);
            both.Remove(owner);
            owner.Dispose();
            scenario.Send(340, 420);
            scenario.AssertAsOffline(418);
            Assert.Contains("streamrisk_var{", other.Text("/metrics"));
        }
        finally
        {
            both.ForEach(each => each.Dispose());
        }
    }

    [Fact]
    public void The_monitor_rides_out_a_broker_outage_and_is_not_ready_during_it()
    {
        using var scenario = new Scenario(new(tickPartitions: 3, embedded: true), bars: 320, idleAfter: "1h");
        using var monitor = MonitorProcess.Run(scenario.Config).Ready();
        scenario.Send(0, 260);
        scenario.AwaitBar(1);
        scenario.Broker.Embedded!.SetReachable(false);
        Wait.Until(() => monitor.StatusOf("/readyz") == HttpStatusCode.ServiceUnavailable, "the outage to show");
        Assert.Equal(HttpStatusCode.OK, monitor.StatusOf("/healthz"));
        Thread.Sleep(2000);
        scenario.Broker.Embedded.SetReachable(true);
        scenario.Send(260, 320);
        scenario.AssertAsOffline(318);
        monitor.Ready();
    }

    [Fact]
    public void An_unreachable_broker_gives_a_plain_message_without_secrets_and_is_tried_again()
    {
        using var scenario = new Scenario(new(embedded: true), bars: 1, client: "sasl.password: hunter2-secret");
        scenario.Broker.Embedded!.SetReachable(false);
        using var monitor = MonitorProcess.Run(scenario.Config, "--log-format", "json");
        Wait.Until(() => monitor.Log.Contains($"Cannot reach Kafka at {scenario.Broker.Address}", StringComparison.Ordinal), "the message");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, monitor.StatusOf("/readyz"));
        scenario.Broker.Embedded.SetReachable(true);
        Assert.Equal("at-least-once", monitor.Ready().Status.GetProperty("delivery").GetString());
        Assert.DoesNotContain("hunter2", monitor.Log + monitor.Text("/api/status"));
        Assert.All(monitor.Log.Split('\n'), line => Assert.True(System.Text.Json.JsonElement.Parse(line).TryGetProperty("EventId", out _)));
    }

    [Fact]
    public void Records_lost_to_retention_are_an_alarm()
    {
        using var scenario = new Scenario(new(tickPartitions: 1, embedded: true), bars: 1);
        for (var i = 0; i < 14; i++)
        {
            scenario.Broker.Send(scenario.Broker.Ticks, "A", $$"""{"symbol":"A","price":1,"note":"{{new string('x', 500_000)}}"}""");
            scenario.Broker.Flush();
        }

        using var monitor = MonitorProcess.Run(scenario.Config);
        Wait.Until(() => monitor.Metric("streamrisk_offsets_lost_total") == 1 && monitor.Metric("streamrisk_ticks_total") > 0, "the alarm, and what is left");
        Assert.Contains("are lost", monitor.Log);
    }

    [Fact]
    public void A_restart_with_a_changed_configuration_keeps_the_model_and_drops_a_removed_books_gauges()
    {
        using var scenario = new Scenario(new(tickPartitions: 3), bars: 240, idleAfter: "1h");
        using (var first = MonitorProcess.Run(scenario.Config))
        {
            scenario.Send(0, 230);
            scenario.AwaitBar(228);
            Assert.Equal(0, first.Stop());
        }

        var changed = scenario.Write("changed.yaml", File.ReadAllText(scenario.Config).Replace("desk/pair", "desk/renamed", StringComparison.Ordinal));
        using var second = MonitorProcess.Run(changed);
        Assert.Equal(ModelStatuses.Ok, scenario.Forecasts.Await(forecast => forecast.Book == "desk/renamed").Model.Status);
        Assert.Contains("Books removed: desk/pair.", second.Log);
        Wait.Until(() => second.Text("/metrics").Contains("desk/renamed", StringComparison.Ordinal), "the gauges");
        Assert.DoesNotContain("desk/pair", second.Text("/metrics"));
    }

    [Fact]
    public void A_limit_that_was_tightened_after_a_crash_has_its_breach_published_though_it_opens_in_the_replay()
    {
        const string Loose = "universes:\n  u: { symbols: [BANK1, BANK2, TECH1], bar: 1m, model: ewma, books: { desk: { positions: { BANK1: 100 }, limits: { var: 1e9 } } } }";
        using var scenario = new Scenario(new(tickPartitions: 3), bars: 70, idleAfter: "1h", universes: Loose);
        using (var first = MonitorProcess.Run(scenario.Config))
        {
            scenario.Send(0, 60);
            scenario.AwaitBar(58);
            Assert.Equal(0, first.Stop());
        }

        // Too few bars for another snapshot.
        using (MonitorProcess.Run(scenario.Config).Ready())
        {
            scenario.Send(60, 62);
            scenario.AwaitBar(60);
            scenario.Send(62, 63);
            scenario.AwaitBar(61);
        }

        using var tightened = MonitorProcess.Run(scenario.Write("tight.yaml", File.ReadAllText(scenario.Config).Replace("1e9", "0.01", StringComparison.Ordinal)));
        Assert.Equal(BreachStates.Opened, scenario.Breaches.Await(breach => breach.Kind == BreachKinds.Limit).State);
    }

    [Fact]
    public void A_universe_added_at_a_restart_gets_the_positions_that_were_sent_before_it()
    {
        const string One = "{ symbols: [BANK1], bar: 1m, history: ticks.csv, books: { b: { positions: { BANK1: 1 } } } }";
        using var scenario = new Scenario(new(), bars: 5, universes: $"universes:\n  old: {One}");
        double? value;
        using (var first = MonitorProcess.Run(scenario.Config).Ready())
        {
            scenario.Broker.Position("b", "BANK1", 7777);
            value = scenario.Forecasts.Await(forecast => forecast.Value > 7777).Value;
            Assert.Equal(0, first.Stop());
        }

        using var second = MonitorProcess.Run(scenario.Write("more.yaml", $"{File.ReadAllText(scenario.Config)}\n  new: {One}"));
        Assert.Equal(value, scenario.Forecasts.Await(forecast => forecast is { Universe: "new", Value: > 7777 }).Value);
    }

    [Fact]
    public void On_a_real_broker_delivery_is_exactly_once_and_snapshots_are_compacted()
    {
        TestBroker.SkipUnlessReal();
        using var scenario = new Scenario(new(), bars: 1);
        using var monitor = MonitorProcess.Run(scenario.Config).Ready();
        Assert.Equal("exactly-once", monitor.Status.GetProperty("delivery").GetString());
        using var admin = new Confluent.Kafka.AdminClientBuilder([new("bootstrap.servers", scenario.Broker.Address)]).Build();
        var topic = new Confluent.Kafka.Admin.ConfigResource { Type = Confluent.Kafka.Admin.ResourceType.Topic, Name = $"{scenario.Broker.Group}.snapshots.u" };
        Assert.Equal("compact", Wait.For(() => admin.DescribeConfigsAsync([topic]).GetAwaiter().GetResult(), "the settings")[0].Entries["cleanup.policy"].Value);
    }
}
