using System.Text;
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
    private readonly EventTimes peers;
    private readonly TimeProvider time;
    private readonly Lane[] lanes;
    private readonly (Lane Lane, int Symbol)[][] routes;
    private readonly List<(Lane Lane, Tick Tick, string Reason, string Detail)> refused = [];
    private TickCounts counts;
    private DateTime now;

    public TickTask(
        PartitionId partition, FeedDecoder decoder, SymbolTable symbols, MonitorSettings settings, Outputs outputs,
        Func<IReadOnlyDictionary<string, int>> feedPartitions, EventTimes peers, TimeProvider time, TickTaskState? saved)
    {
        (this.partition, this.decoder, this.outputs, this.feedPartitions, this.time) = (partition, decoder, outputs, feedPartitions, time);
        (this.peers, idleAfter, now) = (peers, settings.Kafka.IdleAfter, time.GetUtcNow().UtcDateTime);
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
        now = pulse.Now;
        foreach (var lane in lanes)
        {
            var heartbeat = !lane.Ticked && IsQuiet(lane, pulse) && FindIdle(lane, pulse.ReadThrough!.Value);
            (lane.TickedAt, lane.IdleAt) = lane.Ticked ? (now, null) : (lane.TickedAt, lane.IdleAt);
            if (lane.Ticked || heartbeat || lane.Gate.Waiting > 0)
            {
                Report(lane, lane.IdleAt ?? lane.TickedAt, lane.IdleAt is not null, outbox);
            }

            peers.Note(lane.Settings.Name, lane.Gate.Now);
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
        var trusted = age <= StampedEarlier && -age <= StampedLater && IsOfNow(tick.Time);
        foreach (var (lane, symbol) in routes[tick.Symbol])
        {
            var stamp = lane.Daily && tick.Time.TimeOfDay == TimeSpan.Zero ? CloseOfDate(lane, tick.Time, record) : tick.Time;
            lane.Ticked |= lane.Gate.Offer(new(symbol, stamp, tick.Price, record.Offset, record.Key, record.Value), trusted);
            if (lane.Gate.Waiting >= MostPrices)
            {
                Report(lane, time.GetUtcNow().UtcDateTime, idle: false, outbox);
            }
        }
    }

    // A producer may copy a tick's time into its record, so their agreeing does not show that the tick is of now.
    private bool IsOfNow(DateTime stamp) => now - stamp < ClockSkew && (stamp - now <= StampedLater || stamp - (now = time.GetUtcNow().UtcDateTime) <= StampedLater);

    // A date alone means that day's close. A true tick at midnight UTC has more than the date in its text.
    private DateTime CloseOfDate(Lane lane, DateTime midnight, in InputRecord record) =>
        record.Value.AsSpan().IndexOf(Encoding.UTF8.GetBytes(FormattableString.Invariant($"\"{midnight:yyyy-MM-dd}\""))) >= 0
        && lane.Settings.Schedule.CloseOf(DateOnly.FromDateTime(midnight)) is var close && close <= time.GetUtcNow().UtcDateTime ? close : midnight;

    private bool IsQuiet(Lane lane, Pulse pulse) =>
        pulse.ReadThrough is { } read && read - lane.TickedAt >= idleAfter && read - pulse.AttentiveSince >= idleAfter && !(read - lane.IdleAt < lane.Heartbeat);

    // While a jump awaits its verdict the partition is not idle, or the jump's bar would close without it.
    private bool FindIdle(Lane lane, DateTime read)
    {
        SnapshotNeed = lane.Gate.Release(read, peers.Of(lane.Settings.Name)) ? SnapshotNeed.Required : SnapshotNeed;
        lane.IdleAt = lane.Gate.IsHolding ? null : read;
        return lane.IdleAt is not null;
    }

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
            (Settings, Daily) = (settings, settings.Schedule.Length.IsDaily);
            Gate = new(settings, (in Tick tick, string reason, string detail) => refused.Add((this, tick, reason, detail)), saved);
            Heartbeat = TimeSpan.FromSeconds(Math.Clamp(settings.Schedule.Length.Span.TotalSeconds / 100, 0.15, 1));
        }

        public UniverseSettings Settings { get; }

        public TickGate Gate { get; }

        public bool Daily { get; }

        /// <summary>How often an idle partition says so again. Bars close one to two of these later than they would without it.</summary>
        public TimeSpan Heartbeat { get; }

        public bool Ticked { get; set; }

        public DateTime TickedAt { get; set; }

        public DateTime? IdleAt { get; set; }

        public long CountedOutOfSession { get; set; }
    }
}
