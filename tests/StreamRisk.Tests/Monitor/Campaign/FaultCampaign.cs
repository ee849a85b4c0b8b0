using System.Diagnostics;
using System.Net;
using StreamRisk.Contracts;

namespace StreamRisk.Tests.Monitor.Campaign;

/// <summary>Two monitors on a steady feed, and the faults that can befall them on this cluster.</summary>
internal sealed class FaultCampaign : IDisposable
{
    private const string TwoUniverses = $$"""
        {{Scenario.Universes}}
          v: { symbols: [BANK1, BANK2, TECH1], bar: 1m, model: ewma, books: { other: { positions: { TECH1: 70 }, limits: { loss: 25 } } } }
        """;

    private readonly Random random;
    private readonly Scenario scenario;
    private readonly Brokers brokers;
    private readonly SteadyFeed feed;
    private readonly MonitorProcess[] monitors;
    private readonly List<string> endedLogs = [];

    public FaultCampaign(int faults, int seed)
    {
        random = new(seed);
        scenario = new(new(tickPartitions: 3), bars: 400 * (faults + 1), idleAfter: Brokers.Control is null ? "1h" : "3s", universes: TwoUniverses);
        brokers = new(scenario.Broker.Address);
        monitors = [MonitorProcess.Run(scenario.Config).Ready(), MonitorProcess.Run(scenario.Config).Ready()];
        feed = new(scenario, partitions: 3);
        AwaitPresent();
    }

    /// <summary>Each does its harm, and gives the time for which forecasts were behind once they could have gone on.</summary>
    public List<(string Name, Func<TimeSpan> Strike)> Faults =>
    [
        ("a monitor is killed", KillMonitor),
        ("a monitor is paused", PauseMonitor),
        ("a monitor is stopped", StopMonitor),
        .. Brokers.Control is null
            ? []
            : new (string, Func<TimeSpan>)[]
            {
                ("a broker is killed", KillBroker),
                ("the brokers are restarted in turn", RollBrokers),
                ("a partition is added", AddPartition),
                ("a transaction stays open", OpenTransaction),
            },
    ];

    public string Logs => string.Join("\n\n", endedLogs.Concat(monitors.Select(monitor => monitor.Log)));

    /// <summary>Both monitors are sound again, and each has a share of the work.</summary>
    public void AwaitCalm()
    {
        Wait.Until(() => monitors.All(monitor => monitor.Ready().Status.GetProperty("partitions").GetArrayLength() > 0), "both monitors to have work");
        Assert.All(monitors, monitor => Assert.Equal(HttpStatusCode.OK, monitor.StatusOf("/healthz")));
        AwaitPresent();
        Thread.Sleep(random.Next(1000));
    }

    /// <summary>Gives the number of bars that were compared.</summary>
    public int AssertAsUnbroken()
    {
        feed.Stop();
        scenario.AssertAsOffline(feed.Bar - 2);
        return feed.Bar - 2;
    }

    public void Dispose()
    {
        feed.Dispose();
        Array.ForEach(monitors, monitor => monitor.Dispose());
        brokers.Dispose();
        scenario.Dispose();
    }

    private TimeSpan KillMonitor() => Replace(monitor => monitor.Signal("KILL"));

    private TimeSpan StopMonitor() => Replace(monitor => Assert.Equal(0, monitor.Stop()));

    private TimeSpan Replace(Action<MonitorProcess> end)
    {
        var index = random.Next(monitors.Length);
        end(monitors[index]);
        var takeover = AwaitPresent();
        endedLogs.Add(monitors[index].Log);
        monitors[index].Dispose();
        monitors[index] = MonitorProcess.Run(scenario.Config);
        return takeover;
    }

    // Some pauses outlast the session, and leave a zombie.
    private TimeSpan PauseMonitor()
    {
        var monitor = monitors[random.Next(monitors.Length)];
        monitor.Signal("STOP");
        Thread.Sleep(random.Next(1000, 14_000));
        monitor.Signal("CONT");
        return AwaitPresent();
    }

    private TimeSpan KillBroker()
    {
        var ids = brokers.Ids;
        var id = ids[random.Next(ids.Count)];
        Brokers.Tell("kill", id);
        Thread.Sleep(random.Next(20_000));
        Brokers.Tell("start", id);
        brokers.AwaitAllInSync();
        return AwaitPresent();
    }

    private TimeSpan RollBrokers()
    {
        foreach (var id in brokers.Ids)
        {
            Brokers.Tell("stop", id);
            Brokers.Tell("start", id);
            brokers.AwaitAllInSync();
        }

        return AwaitPresent();
    }

    private TimeSpan AddPartition()
    {
        var clock = Stopwatch.StartNew();
        brokers.Grow(scenario.Broker.Ticks, feed.Partitions + 1);
        feed.Spread(feed.Partitions + 1);
        AwaitPresent();
        return clock.Elapsed;
    }

    private TimeSpan OpenTransaction()
    {
        feed.HoldInTransaction(TimeSpan.FromSeconds(random.Next(5, 16)));
        return AwaitPresent();
    }

    /// <summary>Until both universes have published a bar that had not been sent when the wait began.</summary>
    private TimeSpan AwaitPresent()
    {
        var (clock, end) = (Stopwatch.StartNew(), Scenario.Start.AddMinutes(feed.Bar + 1));
        bool HasPublished(string universe) => scenario.Forecasts.Has(forecast => forecast.Kind == ForecastKinds.Bar && forecast.Universe == universe && forecast.AsOf >= end);
        Wait.Until(() => HasPublished("u") && HasPublished("v"), $"the bar of {end:s}");
        return clock.Elapsed;
    }
}
