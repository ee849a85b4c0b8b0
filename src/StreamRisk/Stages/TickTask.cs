using StreamRisk.Configuration;
using StreamRisk.Engine;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Engine.Ticks;
using StreamRisk.Feeds;
using StreamRisk.Kafka.Stages;
using Tick = StreamRisk.Engine.Ticks.Tick;

namespace StreamRisk.Stages;

/// <param name="Gates">By universe.</param>
internal sealed record TickTaskState(IReadOnlyDictionary<string, TickGateState> Gates);

/// <summary>One tick partition: decodes each record, offers its ticks to each universe's gate, and reports to the journals.</summary>
internal sealed class TickTask : IStageTask
{
    // Keeps a journal entry well under 1 MB.
    private const int MostPrices = 2048;
    private static readonly TimeSpan ClockSkew = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan StampedEarlier = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan StampedLater = TimeSpan.FromMilliseconds(100);

    private readonly PartitionId partition;
    private readonly FeedDecoder decoder;
    private readonly TimeSpan idleAfter;
    private readonly Outputs outputs;
    private readonly Func<IReadOnlyDictionary<string, int>> feedPartitions;
    private readonly TimeProvider time;
    private readonly Lane[] lanes;
    private readonly (Lane Lane, int Symbol)[][] routes;
    private readonly List<(Lane Lane, Tick Tick, string Reason, string Detail)> refused = [];
    private TickCounts counts;
    private DateTime now;

    public TickTask(
        PartitionId partition, FeedDecoder decoder, SymbolTable symbols, MonitorSettings settings, Outputs outputs,
        Func<IReadOnlyDictionary<string, int>> feedPartitions, TimeProvider time, TickTaskState? saved)
    {
        (this.partition, this.decoder, this.outputs, this.feedPartitions, this.time) = (partition, decoder, outputs, feedPartitions, time);
        idleAfter = settings.Kafka.IdleAfter;
        lanes = [.. settings.Universes.Select(universe => new Lane(universe.Settings, refused, saved?.Gates.GetValueOrDefault(universe.Settings.Name)))];
        var byName = lanes.SelectMany(lane => lane.Settings.Symbols.Select((name, index) => (name, route: (lane, index)))).ToLookup(each => each.name, each => each.route);
        routes = [.. symbols.Names.Select(name => byName[name].ToArray())];
    }

    public bool Settled => true;

    public SnapshotNeed SnapshotNeed { get; private set; }

    public void Process(in InputRecord record, Outbox outbox)
    {
        var decoded = decoder.Decode(record.Key, record.Value, record.Time);
        foreach (var tick in decoded.Ticks)
        {
            Offer(tick, record, outbox);
        }

        for (var i = 0; i < decoded.Faults.Count; i++)
        {
            outputs.Reject(outbox, record, decoded.Faults[i].Reason, decoded.Faults[i].Detail, part: i);
        }

        if (!outbox.Replaying)
        {
            counts.Read += decoded.Ticks.Length + decoded.Unknown;
            counts.UnknownSymbol += decoded.Unknown;
            counts.NoTick += decoded.Ignored ? 1 : 0;
        }

        if (refused.Count > 0)
        {
            SendRefused(outbox);
        }
    }

    public bool Work(Outbox outbox) => false;

    public void Pulse(Pulse pulse, Outbox outbox)
    {
        foreach (var lane in lanes)
        {
            lane.TickedAt = lane.Ticked ? pulse.Now : lane.TickedAt;
            if (lane.Ticked)
            {
                Report(lane, pulse.Now, idle: false, outbox);
            }
            else if (pulse.ReadThrough is { } read && read - lane.TickedAt >= idleAfter && read - pulse.AttentiveSince >= idleAfter && read - lane.IdleAt >= lane.Heartbeat)
            {
                SnapshotNeed = lane.Gate.Release() ? SnapshotNeed.Required : SnapshotNeed;
                Report(lane, lane.IdleAt = read, idle: true, outbox);
            }

            counts.OutOfSession += lane.Gate.OutOfSession - lane.CountedOutOfSession;
            (lane.Ticked, lane.CountedOutOfSession) = (false, lane.Gate.OutOfSession);
        }

        SendRefused(outbox);
        if (counts != default)
        {
            outbox.Notify(counts);
            counts = default;
        }
    }

    public byte[] Save()
    {
        SnapshotNeed = SnapshotNeed.None;
        return Stored.Write(new TickTaskState(lanes.ToDictionary(lane => lane.Settings.Name, lane => lane.Gate.Save())));
    }

    public void Dispose() => decoder.Dispose();

    private void Offer(in Feeds.Tick tick, in InputRecord record, Outbox outbox)
    {
        if (tick.Time - now > ClockSkew && tick.Time - (now = time.GetUtcNow().UtcDateTime) > ClockSkew)
        {
            SnapshotNeed = SnapshotNeed.Required;
            var detail = $"It is stamped {Rfc3339.Of(tick.Time)}, more than a minute ahead of this machine's clock.";
            outputs.Reject(outbox, record, RejectReasons.Future, detail, part: (tick.Symbol, tick.Time.Ticks, tick.Price));
            return;
        }

        var age = record.Time - tick.Time;
        foreach (var (lane, symbol) in routes[tick.Symbol])
        {
            lane.Gate.Offer(new(symbol, tick.Time, tick.Price, record.Offset, record.Key, record.Value), trusted: age <= StampedEarlier && -age <= StampedLater && IsPast(tick.Time));
            lane.Ticked = true;
            if (lane.Gate.Waiting >= MostPrices)
            {
                Report(lane, time.GetUtcNow().UtcDateTime, idle: false, outbox);
            }
        }
    }

    // A producer may copy a tick's time into its record, so their agreeing does not show that the tick is of now.
    private bool IsPast(DateTime stamp) => stamp - now <= StampedLater || stamp - (now = time.GetUtcNow().UtcDateTime) <= StampedLater;

    private void Report(Lane lane, DateTime at, bool idle, Outbox outbox) =>
        outputs.Journal(outbox, lane.Settings.Name, new PricesSeen(partition.Topic, partition.Number, feedPartitions(), lane.Gate.Drain(), lane.Gate.Watermark, at, idle));

    private void SendRefused(Outbox outbox)
    {
        foreach (var (lane, tick, reason, detail) in refused)
        {
            outputs.Reject(outbox, new(partition, tick.Offset, tick.Key, tick.Payload, tick.Time), reason, detail, lane.Settings.Name, (tick.Symbol, tick.Time.Ticks, tick.Price));
        }

        refused.Clear();
    }

    /// <summary>The partition as one universe sees it.</summary>
    private sealed class Lane
    {
        public Lane(UniverseSettings settings, List<(Lane, Tick, string, string)> refused, TickGateState? saved)
        {
            Settings = settings;
            Gate = new(settings, (in Tick tick, string reason, string detail) => refused.Add((this, tick, reason, detail)), saved);
            Heartbeat = TimeSpan.FromSeconds(Math.Clamp(settings.Schedule.Length.Span.TotalSeconds / 100, 0.15, 1));
        }

        public UniverseSettings Settings { get; }

        public TickGate Gate { get; }

        /// <summary>How often an idle partition says so again. Bars close one to two of these later than they would without it.</summary>
        public TimeSpan Heartbeat { get; }

        public bool Ticked { get; set; }

        public DateTime TickedAt { get; set; }

        public DateTime IdleAt { get; set; }

        public long CountedOutOfSession { get; set; }
    }
}
