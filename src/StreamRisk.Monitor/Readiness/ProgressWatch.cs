using System.Runtime.CompilerServices;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using StreamRisk.Monitor.Boards;

namespace StreamRisk.Monitor.Readiness;

/// <summary>Looks at the stages and the universes from outside, so that it sees a stop whatever has caused it, and logs it.</summary>
internal sealed class ProgressWatch(MonitorHealth health, ServedUniverses served, TimeProvider time, ILogger<ProgressWatch> log) : BackgroundService
{
    // Each holds a thread, and clients with their connections.
    private const int MostAbandonedCalls = 16;
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan RepeatedEvery = TimeSpan.FromMinutes(1);

    private readonly ConditionalWeakTable<ServedUniverse, BarWatch> watches = [];
    private readonly Dictionary<string, DateTime> logged = [];
    private readonly Dictionary<string, DateTime> soundAt = [];

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(() => Watch(stoppingToken), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Watch(CancellationToken stop)
    {
        while (!stop.WaitHandle.WaitOne(Interval))
        {
            var now = time.GetUtcNow().UtcDateTime;
            health.Holds = (from universe in served.All let hold = Look(universe.Value, now) where hold is not null select (universe.Key, hold)).ToDictionary();
            LogStalls(now);
            NoteFatal(now);
        }
    }

    // An engine that is too busy to be looked at is the stage's matter, and stands as it was last seen.
    private BarHold? Look(ServedUniverse universe, DateTime now)
    {
        var settings = universe.Engine.Settings;
        return universe.TryRead(BarStanding.Of, Interval) is { } standing
            ? watches.GetValue(universe, _ => new(settings.Schedule.Length.Span, health.Limits)).Look(standing, now)
            : health.Holds.GetValueOrDefault(settings.Name);
    }

    private void LogStalls(DateTime now)
    {
        if (!health.BrokerUp)
        {
            return;
        }

        var stalls = health.Stalls.ToList();
        foreach (var stall in stalls.Where(stall => now - logged.GetValueOrDefault(stall.Subject) >= RepeatedEvery))
        {
            logged[stall.Subject] = now;
            log.Stalled(stall.Text);
        }

        foreach (var subject in logged.Keys.Except(stalls.Select(stall => stall.Subject)).ToList())
        {
            logged.Remove(subject);
            log.GoesOn(subject);
        }
    }

    // A new process does not mend a broker, so time without one does not count.
    private void NoteFatal(DateTime now)
    {
        string? fatal = null;
        foreach (var stage in health.Stages)
        {
            var problem = health.BrokerUp ? stage.Problem : null;
            soundAt[stage.Name] = problem is null ? now : soundAt.GetValueOrDefault(stage.Name, now);
            fatal ??= now - soundAt[stage.Name] > health.Limits.Recovery ? problem
                : stage.AbandonedCalls >= MostAbandonedCalls ? $"The {stage.Name} stage has {stage.AbandonedCalls} calls to Kafka that never returned."
                : null;
        }

        if (fatal is not null && health.Fatal is null)
        {
            log.BeyondRepair(fatal);
        }

        health.Fatal = fatal;
    }
}
