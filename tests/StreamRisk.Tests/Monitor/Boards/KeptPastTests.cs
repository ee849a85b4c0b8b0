using System.Net;
using StreamRisk.Contracts;
using StreamRisk.Monitor.Http;

namespace StreamRisk.Tests.Monitor.Boards;

/// <summary>The chart and the recent events, held against the topics after the process that made them has been killed.</summary>
public class KeptPastTests
{
    private const string Universes = """
        universes:
          u:
            symbols: [BANK1, BANK2, TECH1]
            bar: 1m
            lateness: 0s
            refresh: 50ms
            filterBadPrints: false
            model: { name: ewma, scenarios: 1024 }
            books: { desk: { positions: { BANK1: 100 }, limits: { loss: 30 } }, free: { positions: { BANK1: 100 } } }
        """;

    [Fact]
    public void After_a_crash_the_history_the_events_and_the_count_of_exceptions_are_as_before()
    {
        using var scenario = new Scenario(new(tickPartitions: 3), bars: 60, idleAfter: "1h", universes: Universes);
        var price = scenario.Ticks.FindLast(tick => tick.Symbol == 0).Price;
        void Tick(double minute, double share)
        {
            scenario.Broker.Tick("BANK1", Scenario.Start.AddMinutes(minute), share * price, partition: 0);
            scenario.Broker.Tick("BANK2", Scenario.Start.AddMinutes(minute), 50, partition: 1);
            scenario.Broker.Tick("TECH1", Scenario.Start.AddMinutes(minute), 50, partition: 2);
            scenario.Broker.Flush();
        }

        static bool IsLateWarning(Breach breach) => breach is { Kind: BreachKinds.VarWarning, Book: "free" } && breach.Time > Scenario.Start.AddMinutes(61);
        string history;
        using (var doomed = MonitorProcess.Run(scenario.Config).Ready())
        {
            scenario.Send(0, 60);
            Tick(60.5, 0.95);

            // A bar of long ago is watched between closes once its prices have moved in several refreshes.
            var step = 0;
            Wait.Until(
                () =>
                {
                    step = Math.Min(step + 1, 800);
                    Tick(61.1 + step / 1000.0, 0.9 - step / 1e5);
                    return doomed.Get<Breach[]>("/api/breaches").Any(IsLateWarning);
                },
                "a warning");
            history = doomed.Text("/api/history?book=free");
        }

        using var monitor = MonitorProcess.Run(scenario.Config).Ready();
        Wait.Until(() => monitor.StatusOf("/api/history?book=free") == HttpStatusCode.OK && monitor.Text("/api/history?book=free") == history, "the same history");
        Wait.Until(() => monitor.Get<Breach[]>("/api/breaches").Any(IsLateWarning), "the warning");
        AssertAsPublished(scenario, monitor, "free");
        var exceptions = scenario.Breaches.All.DistinctBy(breach => breach.Id).Count(breach =>
            breach is { Kind: BreachKinds.VarException, Book: "free", Confidence: 0.99 } && breach.Time > Scenario.Start.AddMinutes(61 - 20));
        Assert.InRange(exceptions, 1, 20);
        Assert.Equal(exceptions, monitor.Metric("""streamrisk_recent_exceptions{universe="u",book="free"}"""));
    }

    [Fact]
    public void An_instance_that_takes_over_shows_what_the_other_had_published()
    {
        using var scenario = new Scenario(new(tickPartitions: 3), bars: 120, idleAfter: "1h", universes: Universes);
        List<MonitorProcess> both = [MonitorProcess.Run(scenario.Config), MonitorProcess.Run(scenario.Config)];
        try
        {
            Wait.Until(() => both.All(each => each.Status.GetProperty("partitions").GetArrayLength() > 0), "both to have partitions");
            scenario.Send(0, 120);
            scenario.AwaitBar(119);
            var owner = Wait.For(() => both.Find(each => each.StatusOf("/api/history?book=desk") == HttpStatusCode.OK), "an owner");
            both.Remove(owner);
            owner.Dispose();
            Wait.Until(() => both[0].StatusOf("/api/history?book=desk") == HttpStatusCode.OK && both[0].Get<HistoryPoint[]>("/api/history?book=desk").Length > 0, "the takeover");
            AssertAsPublished(scenario, both[0], "desk");
        }
        finally
        {
            both.ForEach(each => each.Dispose());
        }
    }

    private static void AssertAsPublished(Scenario scenario, MonitorProcess monitor, string book)
    {
        var bars = scenario.Forecasts.All.Where(forecast => forecast is { Kind: ForecastKinds.Bar, Risk.Count: > 0 } && forecast.Book == book).DistinctBy(forecast => forecast.Id).ToList();
        Assert.Equal(
            bars.Zip(bars.Skip(1), (before, after) => (after.AsOf, before.Risk[^1].Var, before.Risk[^1].Es)),
            monitor.Get<HistoryPoint[]>($"/api/history?book={book}").Select(point => (point.Time, point.Var, point.Es)));
        Assert.NotEmpty(scenario.Breaches.All);
        Wait.Until(() => monitor.Get<Breach[]>("/api/breaches").Select(breach => breach.Id).ToHashSet().SetEquals(scenario.Breaches.All.Select(breach => breach.Id)), "each event");
    }
}
