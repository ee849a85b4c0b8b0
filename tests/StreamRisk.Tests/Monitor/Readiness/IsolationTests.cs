using System.Net;
using StreamRisk.Contracts;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Kafka.Records;
using StreamRisk.Kafka.Snapshots;

namespace StreamRisk.Tests.Monitor.Readiness;

public class IsolationTests
{
    private const string TwoUniverses = $"{Scenario.Universes}\n  other: {{ symbols: [BANK1, BANK2, TECH1], bar: 1m, model: ewma, books: {{ lone: {{ positions: {{ BANK1: 1 }} }} }} }}";

    [Fact]
    public void A_universe_that_keeps_failing_says_that_its_figures_are_unknown_while_another_goes_on_and_then_recovers()
    {
        using var scenario = new Scenario(new(tickPartitions: 3), bars: 120, idleAfter: "1h", universes: TwoUniverses);
        var journal = new PartitionId($"{scenario.Broker.Group}.journal.other", 0);
        var store = new SnapshotStore(journal, new($"{scenario.Broker.Group}.snapshots.other", 0));
        void Store(byte[] state)
        {
            var chunk = store.Chunks(state, offset: null)[0];
            scenario.Broker.Send(chunk.Topic, System.Text.Encoding.UTF8.GetString(chunk.Key!), chunk.Value, partition: 0);
            scenario.Broker.Flush();
        }

        Store("""{"version":2,"content":{}}"""u8.ToArray());
        using var monitor = new HostedMonitor(scenario.Config);
        scenario.Send(0, 120);
        scenario.AwaitBar(118);
        Assert.Equal(BreachStates.Opened, scenario.Breaches.Await(breach => breach is { Universe: "other", Kind: BreachKinds.Model }).State);
        monitor.AssertStalls($"{journal} is not being read", "StreamRiskPartitionStalled");
        monitor.AssertFires("StreamRiskFiguresFailed");
        Assert.True(monitor.Get<List<Forecast>>("/api/forecasts?book=lone") is [{ Incomplete: true, Value: null, Risk: [] }]);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, monitor.StatusOf("/api/attribution?book=lone"));
        Assert.Equal(HttpStatusCode.OK, monitor.StatusOf("/api/history?book=lone"));
        Assert.Equal(HttpStatusCode.OK, monitor.StatusOf("/healthz"));

        Store(Stored.Write(new Engine.Universe(StreamRisk.Configuration.ConfigurationFile.Load(scenario.Config).Universes[1].Settings).Save()));
        scenario.Breaches.Await(breach => breach is { Universe: "other", Measure: "failure", State: BreachStates.Cleared });
        scenario.Forecasts.Await(forecast => forecast is { Book: "lone", Kind: ForecastKinds.Bar, Risk.Count: > 0 } && forecast.AsOf == Scenario.Start.AddMinutes(118));
        Assert.Equal(2, scenario.Breaches.All.Count(breach => breach.Measure == "failure"));
        monitor.Ready();
    }

    [Fact]
    public void A_journal_entry_that_breaks_the_engine_is_rejected_and_passed_over()
    {
        using var scenario = new Scenario(new(tickPartitions: 3), bars: 60, idleAfter: "1h", universes: TwoUniverses);
        using var rejects = scenario.Broker.Tail<Reject>(scenario.Broker.Rejects);
        using var monitor = new HostedMonitor(scenario.Config).Ready();
        JournalEvent withoutPrices = new PricesSeen("ticks", 0, new Dictionary<string, int>(), new(["BANK1"], [Scenario.Start.Ticks], [], [], []), default, default, false);
        scenario.Broker.Send($"{scenario.Broker.Group}.journal.other", null, Stored.Write(withoutPrices), partition: 0);
        scenario.Send(0, 60);
        Assert.Equal("other", rejects.Await(reject => reject.Reason == "failed").Universe);
        scenario.Forecasts.Await(forecast => forecast is { Book: "lone", Kind: ForecastKinds.Bar } && forecast.AsOf == Scenario.Start.AddMinutes(58));
        scenario.Breaches.Await(breach => breach is { Measure: "failure", State: BreachStates.Cleared });
        monitor.Ready();
    }
}
