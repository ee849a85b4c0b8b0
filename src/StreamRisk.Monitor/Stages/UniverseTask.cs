using System.Text;
using System.Text.Json;
using StreamRisk.Contracts;
using StreamRisk.Engine;
using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Forecasts;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Kafka.Records;
using StreamRisk.Kafka.Stages;
using StreamRisk.Monitor.Boards;
using StreamRisk.Monitor.Cluster;
using StreamRisk.Monitor.Events;
using StreamRisk.Monitor.Readiness;
using StreamRisk.Refits;

namespace StreamRisk.Monitor.Stages;

/// <summary>
/// One universe's engine on its journal. Two things here depend on the clock: whether a due fit is waited for, and when
/// live forecasts are made. Wherever either changes the engine's state, the task asks for a snapshot. It does so too whenever a
/// breach opens or clears, so one that does either in a replay is news: the configuration or the release has changed.
/// A warning is too common for a snapshot each, so it reaches the recent events by way of the journal.
/// </summary>
/// <param name="warmed">The engine has just read a history, whose first fit is always waited for.</param>
internal sealed class UniverseTask(
    ServedUniverse served, RecentEvents recent, PooledFits fits, Outputs outputs, Owners owners, Alarms alarms, TimeProvider time, bool warmed) : IStageTask
{
    private const int RefreshesOfASlowBar = 3;
    private const int BarsWorthASnapshot = 20;
    private static readonly TimeSpan LiveWithin = TimeSpan.FromSeconds(30);

    private readonly Universe universe = served.Engine;
    private readonly string name = served.Engine.Settings.Name;
    private readonly List<Breach> foundInReplay = [];
    private DateTime refreshedAt;
    private DateTime announcedAt;
    private (DateTime End, int Refreshes) openBar;
    private int barsSinceSnapshot;
    private bool moved = true;
    private bool repriced;
    private bool standingTold;
    private bool pastTold;

    public bool Settled { get; private set; } = served.Engine.Settled;

    // A changed configuration counts from the start that first saw it, which a later start must not move.
    public SnapshotNeed SnapshotNeed { get; private set; } = served.Engine.Rebuilt.Count > 0 ? SnapshotNeed.Required : SnapshotNeed.None;

    public void Process(in InputRecord record, Outbox outbox)
    {
        PublishWhatReplayFound(outbox);
        JournalEvent entry;
        try
        {
            entry = Stored.Read<JournalEvent>(record.Value);
        }
        catch (JsonException error)
        {
            alarms.OffsetsLost(record.Partition, $"offset {record.Offset} is no journal entry. {error.Message}");
            return;
        }

        switch (entry)
        {
            case RunFailed failed:
                List(failed.Breach, outbox);
                Publish(Failures.Cleared(failed.Breach, time.GetUtcNow().UtcDateTime), outbox);
                break;
            case WarningGiven warning:
                List(warning.Breach, outbox);
                break;
            default:
                Apply(entry, outbox);
                break;
        }
    }

    // What the entry would have changed is then in doubt, and the books say so.
    public bool TryPassOver(in InputRecord record, Exception error, Outbox outbox)
    {
        outputs.Reject(outbox, record, RejectReasons.Failed, $"The engine failed on it twice: {error.Message}", name);
        alarms.OffsetsLost(record.Partition, $"offset {record.Offset} is passed over, because the engine failed on it twice");
        JournalEvent? doubt = Stored.Read<JournalEvent>(record.Value) switch
        {
            PositionSet position => new PositionRefused(position.Book, position.Symbol, position.Claims, position.Origin),
            ActionDeclared declared => new ActionRefused(declared.Action.Symbol, declared.Origin),
            _ => null,
        };
        if (doubt is not null)
        {
            Apply(doubt, outbox);
        }

        return true;
    }

    public bool Work(Outbox outbox)
    {
        lock (served.Gate)
        {
            var forecasting = universe.ForecastOwed;
            var fitWasDue = forecasting && universe.Models.FitIsDue;
            var isLive = forecasting && !warmed && !outbox.Replaying && IsLive(universe.Market.Closed!.Last.End, time.GetUtcNow().UtcDateTime);
            if (!universe.Step(fits, isLive ? LateFit.IsPassedOver : LateFit.IsAwaited, new Output(this, outputs, outbox)))
            {
                return false;
            }

            if (forecasting)
            {
                CountBar(fitWasDue, clockDecidedTheFit: fitWasDue && isLive);
                warmed = false;
                TellStanding(outbox);
            }

            moved = true;
            Settled = universe.Settled;
            return true;
        }
    }

    public void Pulse(Pulse pulse, Outbox outbox)
    {
        PublishWhatReplayFound(outbox);
        if (pulse.Now - announcedAt >= Owners.RenewedEvery)
        {
            announcedAt = pulse.Now;
            outbox.Send(owners.Claim(name));
        }

        lock (served.Gate)
        {
            universe.Models.StartFits(fits);
            if (moved && pulse.Now - refreshedAt >= universe.Settings.Refresh)
            {
                Refresh(pulse.Now, outbox);
            }

            if (!standingTold)
            {
                TellStanding(outbox);
            }
        }
    }

    public byte[] Save()
    {
        UniverseState state;
        lock (served.Gate)
        {
            state = universe.Save() with { RecentEvents = recent.ToArray() };
            SnapshotNeed = SnapshotNeed.None;
            barsSinceSnapshot = 0;
        }

        return Stored.Write(state);
    }

    public void Dispose()
    {
        fits.Dispose();
        served.Dispose();
    }

    private void Apply(JournalEvent entry, Outbox outbox)
    {
        lock (served.Gate)
        {
            universe.Apply(entry, new Output(this, outputs, outbox));
            Settled = universe.Settled;
        }

        // Even word of a quiet partition may bring a position into force.
        moved = true;
        standingTold &= entry is not PricesSeen { Idle: true, Partition: 0 };
        if (entry is PricesSeen { Prices.Symbols.Length: > 0 })
        {
            repriced = true;
            outbox.Notify(new PricesMoved(name));
        }
    }

    private bool IsLive(DateTime barEnd, DateTime now) => now - universe.Settings.Schedule.FinalAt(barEnd) < LiveWithin + universe.Settings.Lateness;

    // In a fast replay, which prices a refresh happens to see is chance, so there they open no breach before their bar closes.
    private void Refresh(DateTime now, Outbox outbox)
    {
        var bars = universe.Bars;
        var end = bars.First?.Bar.End ?? bars.ClosedThrough;
        openBar = (end, end != openBar.End ? 0 : openBar.Refreshes + (repriced && bars.Count == 1 ? 1 : 0));
        var watching = IsLive(end, now) || openBar.Refreshes >= RefreshesOfASlowBar ? Watching.Prices : Watching.Closes;
        universe.Refresh(now, watching, new Output(this, outputs, outbox));
        TellPrices(outbox);
        refreshedAt = now;
        moved = false;
        repriced = false;
    }

    private void Publish(Breach breach, Outbox outbox)
    {
        if (breach.Kind == BreachKinds.VarWarning)
        {
            Warn(breach, outbox);
            return;
        }

        outputs.Breach(outbox, breach);
        List(breach, outbox);
        if (breach.State == BreachStates.Occurred)
        {
            return;
        }

        standingTold = false;
        Need(SnapshotNeed.Required);
        if (outbox.Replaying)
        {
            foundInReplay.Add(breach);
        }
    }

    // An engine that has been replayed does not know of the warnings since its snapshot.
    private void Warn(Breach warning, Outbox outbox)
    {
        if (!recent.Has(warning))
        {
            outputs.Breach(outbox, warning);
            outputs.Journal(outbox, name, new WarningGiven(warning));
        }
    }

    private void List(Breach breach, Outbox outbox)
    {
        recent.Add(breach);
        outbox.Notify(new EventListed(breach));
    }

    private void PublishWhatReplayFound(Outbox outbox)
    {
        if (!outbox.Replaying)
        {
            foundInReplay.ForEach(breach => outputs.Breach(outbox, breach));
            foundInReplay.Clear();
        }
    }

    private void CountBar(bool fitWasDue, bool clockDecidedTheFit)
    {
        barsSinceSnapshot++;
        if (warmed || clockDecidedTheFit)
        {
            Need(SnapshotNeed.Required);
        }
        else if (fitWasDue || barsSinceSnapshot >= BarsWorthASnapshot)
        {
            Need(SnapshotNeed.Wanted);
        }
    }

    private void Need(SnapshotNeed need) => SnapshotNeed = need > SnapshotNeed ? need : SnapshotNeed;

    private void TellStanding(Outbox outbox)
    {
        var stale = universe.Settings.Symbols.Select((_, symbol) => universe.Market.Closed is not null && universe.Market.IsStale(symbol, open: null));
        outbox.Notify(new UniverseStanding(name, universe.Models.Main.Model.Standing, universe.Breaches.All, [.. stale]));
        standingTold = !outbox.Replaying;
        TellPrices(outbox);
        if (!pastTold && !outbox.Replaying)
        {
            pastTold = true;
            outbox.Notify(new PastRestored(name, universe.Scorer.Logs(), recent.ToArray()));
        }
    }

    // A history of returns leaves no price, only the end of its last bar.
    private void TellPrices(Outbox outbox)
    {
        var close = universe.Market.Closed?.Last.End;
        var latest = universe.Bars.Shown is [.., var shown] ? shown.Latest : universe.Market.Factors.Max(factor => factor.Tape.At(close ?? default)?.Time) ?? close;
        if (latest is not null)
        {
            outbox.Notify(new PricesShown(name, latest.Value));
        }
    }

    private sealed class Output(UniverseTask task, Outputs outputs, Outbox outbox) : IEngineOutput
    {
        public void Forecast(Forecast forecast) => outputs.Forecast(outbox, forecast);

        public void Overtaken(Forecast forecast) => outbox.Notify(new StepOvertaken(forecast));

        public void Breach(Breach breach) => task.Publish(breach, outbox);

        public void Fit(ModelFit fit) => outputs.Fit(outbox, fit);

        public void Scored(Score score) => outbox.Notify(new Scored(task.name, score));

        public void Refused(Origin origin, string reason, string detail, int count)
        {
            var key = origin.Key is null ? null : Encoding.UTF8.GetBytes(origin.Key);
            var record = new InputRecord(new(origin.Topic, origin.Partition), origin.Offset, key, Encoding.UTF8.GetBytes(origin.Payload), origin.Time);
            outputs.Reject(outbox, record, reason, detail, task.name, origin.Payload, count);
        }
    }
}
