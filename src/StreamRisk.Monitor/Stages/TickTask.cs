using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Engine.Ticks;
using StreamRisk.Kafka.Records;
using StreamRisk.Kafka.Stages;
using StreamRisk.MarketData.Feeds;
using StreamRisk.MarketData.Feeds.Batches;
using StreamRisk.MarketData.Feeds.Formats;
using StreamRisk.MarketData.Feeds.Registry;
using StreamRisk.Monitor.Events;

namespace StreamRisk.Monitor.Stages;

/// <param name="Gates">By universe.</param>
/// <param name="Written">The latest timestamp of the partition's records.</param>
/// <param name="Delays">By universe.</param>
internal sealed record TickTaskState(IReadOnlyDictionary<string, TickGateState> Gates, DateTime Written = default, IReadOnlyDictionary<string, FeedDelayState>? Delays = null);

/// <summary>One tick partition: decodes each record, holds its times to the wall clock, and hands its ticks to each universe's lane.</summary>
/// <param name="written">As last saved.</param>
internal sealed class TickTask(FeedDecoder decoder, SymbolTable symbols, TickLane[] lanes, Outputs outputs, TimeProvider time, DateTime written) : IStageTask
{
    // The largest print after the bell is the close. One that is marked as an auction's goes before all that are not.
    private const double BeyondAnySize = 1e12;

    private static readonly TimeSpan ClockSkew = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan StampedEarlier = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan StampedLater = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan KeepingUp = TimeSpan.FromSeconds(2);

    private readonly (TickLane Lane, int Symbol)[][] routes = Routes(symbols, lanes);
    private TickCounts counts;
    private long outOfSession;
    private bool keepsUp;

    // Reading the clock for each tick would cost more than decoding it, so it is read again only when a tick seems ahead of it.
    private DateTime now = time.GetUtcNow().UtcDateTime;

    public bool Settled => true;

    public SnapshotNeed SnapshotNeed { get; private set; }

    /// <summary>By the wall clock, when the record in hand came.</summary>
    private DateTime Seen => keepsUp && now > written ? now : written;

    public static TickTask Open(PartitionId partition, FeedSettings feed, IEnumerable<UniverseSettings> universes, LaneContext context, TimeProvider time, TickTaskState? saved)
    {
        TickLane LaneOf(UniverseSettings universe)
        {
            var delay = new FeedDelay(feed.Delay, universe.Lateness, saved?.Delays?.GetValueOrDefault(universe.Name));
            return new(partition, universe, context, saved?.Gates.GetValueOrDefault(universe.Name), delay);
        }

        TickLane[] lanes = [.. universes.Select(LaneOf)];
        var symbols = new SymbolTable(lanes.SelectMany(lane => lane.Settings.Symbols));
        return new(FeedDecoder.For(feed, symbols, new(lanes.Select(lane => lane.Settings))), symbols, lanes, context.Outputs, time, saved?.Written ?? default);
    }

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

        // Ticks and quotes share the partition's clock, so they are merged by time.
        var next = 0;
        foreach (var tick in decoded.Ticks)
        {
            while (next < decoded.Quotes.Count && decoded.Quotes[next].Time <= tick.Time)
            {
                Offer(decoded.Quotes[next++], record, outbox);
            }

            Offer(tick, record, outbox);
        }

        while (next < decoded.Quotes.Count)
        {
            Offer(decoded.Quotes[next++], record, outbox);
        }

        foreach (var cancel in decoded.Cancels)
        {
            Cancel(cancel, record, outbox);
        }

        for (var i = 0; i < decoded.Faults.Count; i++)
        {
            outputs.Reject(outbox, record, decoded.Faults[i].Reason, decoded.Faults[i].Detail, part: i);
        }

        if (!outbox.Replaying)
        {
            counts.Read += decoded.Ticks.Count + decoded.Quotes.Count + decoded.Cancels.Count + decoded.Unknown + decoded.Unqualified;
            counts.NoPrice += decoded.Cancels.Count + decoded.Unqualified;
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
        keepsUp = now - pulse.ReadThrough < KeepingUp;
        foreach (var lane in lanes)
        {
            SnapshotNeed = lane.Pulse(pulse, outbox) ? SnapshotNeed.Required : SnapshotNeed;
        }

        var refusedByGates = lanes.Sum(lane => lane.Gate.OutOfSession);
        counts.OutOfSession += refusedByGates - outOfSession;
        outOfSession = refusedByGates;
        if (counts != default)
        {
            outbox.Notify(counts);
            counts = default;
        }
    }

    public byte[] Save()
    {
        SnapshotNeed = SnapshotNeed.None;
        var gates = lanes.ToDictionary(lane => lane.Settings.Name, lane => lane.Gate.Save());
        var delays = lanes.ToDictionary(lane => lane.Settings.Name, lane => lane.Delay.Save());
        return Stored.Write(new TickTaskState(gates, written, delays));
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
            RejectFuture(tick.Time, (tick.Symbol, tick.Time.Ticks, tick.Price), record, outbox);
            return;
        }

        Route(tick, record, outbox);
    }

    private void Offer(in FeedQuote quote, in InputRecord record, Outbox outbox)
    {
        if (IsAhead(quote.Time, ClockSkew))
        {
            RejectFuture(quote.Time, (quote.Name, quote.Time.Ticks, quote.Bid), record, outbox);
            return;
        }

        var trusted = IsTrusted(quote.Time, record);
        for (var universe = 0; universe < lanes.Length; universe++)
        {
            var lane = lanes[universe];
            if (quote.Options[universe] is { } option && Admits(lane, option.Underlying, quote.Kind, quote.Time, outbox))
            {
                var place = new Tick(option.Underlying, StampOf(lane, quote.Kind, quote.Time), quote.Bid, record.Offset, record.Key, record.Value, written);
                lane.Offer(place.AsQuote(option, quote.Bid, quote.Ask), trusted, Seen, now, outbox);
            }
        }
    }

    private void RejectFuture(DateTime stamp, object part, in InputRecord record, Outbox outbox)
    {
        SnapshotNeed = SnapshotNeed.Required;
        outputs.Reject(outbox, record, RejectReasons.Future, $"It is stamped {Rfc3339.Of(stamp)}, more than a minute ahead of this machine's clock.", part: part);
    }

    private void Route(in FeedTick tick, in InputRecord record, Outbox outbox)
    {
        var trusted = IsTrusted(tick.Time, record);
        var size = tick.Kind == TickKind.ClosingAuction ? BeyondAnySize + tick.Size : tick.Size;
        var seen = Seen;
        foreach (var (lane, symbol) in routes[tick.Symbol])
        {
            if (Admits(lane, symbol, tick.Kind, tick.Time, outbox))
            {
                var stamp = StampOf(lane, tick.Kind, tick.Time);
                lane.Offer(new(symbol, stamp, tick.Price, record.Offset, record.Key, record.Value, written) { Id = tick.Id, Size = size }, trusted, seen, now, outbox);
            }
        }
    }

    // A producer may copy a tick's time into its record, so their agreeing does not alone show that the tick is of now.
    private bool IsTrusted(DateTime stamp, in InputRecord record)
    {
        var age = record.Time - stamp;
        return age <= StampedEarlier && -age <= StampedLater && now - stamp < ClockSkew && !IsAhead(stamp, StampedLater);
    }

    /// <summary>Counts what it keeps out.</summary>
    private bool Admits(TickLane lane, int symbol, TickKind kind, DateTime stamp, Outbox outbox)
    {
        var admits = lane.Sessions.Admits(symbol, kind, stamp);
        counts.OutOfSession += admits || outbox.Replaying ? 0 : 1;
        return admits;
    }

    private DateTime StampOf(TickLane lane, TickKind kind, DateTime stamp) => kind == TickKind.Dated ? CloseOfDate(lane.Settings.Schedule, stamp) : stamp;

    private void Cancel(in FeedCancel cancel, in InputRecord record, Outbox outbox)
    {
        foreach (var (lane, symbol) in routes[cancel.Symbol])
        {
            lane.Cancel(new(symbol, default, cancel.Corrected ?? double.NaN, record.Offset, record.Key, record.Value, written) { Id = cancel.Id }, now, outbox);
        }
    }

    private bool IsAhead(DateTime stamp, TimeSpan margin) => stamp - now > margin && stamp - (now = time.GetUtcNow().UtcDateTime) > margin;

    private DateTime CloseOfDate(IBarSchedule schedule, DateTime midnight) =>
        schedule.Length.IsDaily && schedule.CloseOf(DateOnly.FromDateTime(midnight)) is var close && !IsAhead(close, TimeSpan.Zero) ? close : midnight;
}
