using System.Text;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Engine.Ticks;
using StreamRisk.Kafka.Records;
using StreamRisk.Kafka.Stages;
using StreamRisk.MarketData.Feeds;
using StreamRisk.MarketData.Feeds.Batches;
using StreamRisk.MarketData.Feeds.Registry;
using StreamRisk.Monitor.Events;

namespace StreamRisk.Monitor.Stages;

/// <param name="Gates">By universe.</param>
/// <param name="Written">The latest timestamp of the partition's records.</param>
internal sealed record TickTaskState(IReadOnlyDictionary<string, TickGateState> Gates, DateTime Written = default);

/// <summary>One tick partition: decodes each record, holds its times to the wall clock, and hands its ticks to each universe's lane.</summary>
/// <param name="written">As last saved.</param>
internal sealed class TickTask(FeedDecoder decoder, SymbolTable symbols, TickLane[] lanes, Outputs outputs, TimeProvider time, DateTime written) : IStageTask
{
    private static readonly TimeSpan ClockSkew = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan StampedEarlier = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan StampedLater = TimeSpan.FromMilliseconds(100);

    private readonly (TickLane Lane, int Symbol)[][] routes = Routes(symbols, lanes);
    private TickCounts counts;
    private long outOfSession;

    // Reading the clock for each tick would cost more than decoding it, so it is read again only when a tick seems ahead of it.
    private DateTime now = time.GetUtcNow().UtcDateTime;

    public bool Settled => true;

    public SnapshotNeed SnapshotNeed { get; private set; }

    public void Process(in InputRecord record, Outbox outbox)
    {
        var decoded = decoder.Decode(record.Key, record.Value, record.Time);
        NoteWritten(record.Time);

        // The gates must hear of these too, or the symbol would stand at its last price and never go stale.
        foreach (var tick in decoded.Unpriced)
        {
            if (!IsAhead(tick.Time, ClockSkew))
            {
                Route(tick, record, outbox);
            }
        }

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
    }

    public bool TryPassOver(in InputRecord record, Exception error, Outbox outbox)
    {
        if (error is FeedUnavailableException)
        {
            return false;
        }

        outputs.Reject(outbox, record, RejectReasons.Failed, $"The monitor failed on it twice: {error.Message}");
        return true;
    }

    public bool Work(Outbox outbox) => false;

    public void Pulse(Pulse pulse, Outbox outbox)
    {
        now = pulse.Now;
        foreach (var lane in lanes)
        {
            SnapshotNeed = lane.Pulse(pulse, outbox) ? SnapshotNeed.Required : SnapshotNeed;
        }

        counts.OutOfSession = lanes.Sum(lane => lane.Gate.OutOfSession) - outOfSession;
        outOfSession += counts.OutOfSession;
        if (counts != default)
        {
            outbox.Notify(counts);
            counts = default;
        }
    }

    public byte[] Save()
    {
        SnapshotNeed = SnapshotNeed.None;
        return Stored.Write(new TickTaskState(lanes.ToDictionary(lane => lane.Settings.Name, lane => lane.Gate.Save()), written));
    }

    public void Dispose() => decoder.Dispose();

    private static (TickLane, int)[][] Routes(SymbolTable symbols, TickLane[] lanes)
    {
        var byName = (from lane in lanes from symbol in lane.Settings.Symbols.Index() select (lane, symbol))
            .ToLookup(each => each.symbol.Item, each => (each.lane, each.symbol.Index));
        return [.. symbols.Names.Select(name => byName[name].ToArray())];
    }

    // It never falls, so one record that is stamped years ahead would hold it there for good.
    private void NoteWritten(DateTime stamp)
    {
        var believed = IsAhead(stamp, ClockSkew) ? now : stamp;
        written = believed > written ? believed : written;
    }

    private void Offer(in FeedTick tick, in InputRecord record, Outbox outbox)
    {
        if (IsAhead(tick.Time, ClockSkew))
        {
            SnapshotNeed = SnapshotNeed.Required;
            var detail = $"It is stamped {Rfc3339.Of(tick.Time)}, more than a minute ahead of this machine's clock.";
            outputs.Reject(outbox, record, RejectReasons.Future, detail, part: (tick.Symbol, tick.Time.Ticks, tick.Price));
            return;
        }

        Route(tick, record, outbox);
    }

    private void Route(in FeedTick tick, in InputRecord record, Outbox outbox)
    {
        // A producer may copy a tick's time into its record, so their agreeing does not alone show that the tick is of now.
        var age = record.Time - tick.Time;
        var trusted = age <= StampedEarlier && -age <= StampedLater && now - tick.Time < ClockSkew && !IsAhead(tick.Time, StampedLater);
        foreach (var (lane, symbol) in routes[tick.Symbol])
        {
            var stamp = tick.Time.Ticks % TimeSpan.TicksPerDay == 0 ? CloseOfDate(lane, tick.Time, record) : tick.Time;
            lane.Offer(new(symbol, stamp, tick.Price, record.Offset, record.Key, record.Value, written), trusted, now, outbox);
        }
    }

    private bool IsAhead(DateTime stamp, TimeSpan margin) => stamp - now > margin && stamp - (now = time.GetUtcNow().UtcDateTime) > margin;

    // For daily bars a date alone means that day's close. A true tick at midnight UTC has more than the date in its text.
    private DateTime CloseOfDate(TickLane lane, DateTime midnight, in InputRecord record)
    {
        var schedule = lane.Settings.Schedule;
        var isDate = schedule.Length.IsDaily && record.Value.AsSpan().IndexOf(Encoding.UTF8.GetBytes(FormattableString.Invariant($"\"{midnight:yyyy-MM-dd}\""))) >= 0;
        return isDate && schedule.CloseOf(DateOnly.FromDateTime(midnight)) is var close && !IsAhead(close, TimeSpan.Zero) ? close : midnight;
    }
}
