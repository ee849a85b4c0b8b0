using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Ticks;
using StreamRisk.Kafka.Records;
using StreamRisk.Kafka.Stages;

namespace StreamRisk.Monitor.Stages;

/// <summary>What the lanes of all tick partitions share.</summary>
/// <param name="Partitions">The partition count of each tick topic now.</param>
internal sealed record LaneContext(Outputs Outputs, TimeSpan IdleAfter, Func<IReadOnlyDictionary<string, int>> Partitions, EventTimes Peers)
{
    /// <summary>By the name of a universe, what its history leaves, if anything.</summary>
    public Func<string, PastPrices?> PastOf { get; init; } = _ => null;
}

/// <summary>One tick partition as one universe sees it: its gate, whether it is idle, and its reports to the journal.</summary>
internal sealed class TickLane
{
    // These keep a journal entry well under 1 MB.
    private const int MostPrices = 2048;
    private const int MostQuotes = 1024;

    private readonly PartitionId partition;
    private readonly LaneContext context;
    private readonly List<(Tick Tick, string Reason, string Detail)> refused = [];

    // How often an idle partition says so again. Bars close one to two of these later than they would without it.
    private readonly TimeSpan heartbeat;
    private bool ticked;
    private DateTime tickedAt;
    private (DateTime Written, long Offset) lastQuote;
    private DateTime? idleAt;

    public TickLane(PartitionId partition, UniverseSettings settings, LaneContext context, TickGateState? saved, FeedDelay delay)
    {
        (this.partition, Settings, this.context) = (partition, settings, context);
        Gate = new(settings, (in Tick tick, string reason, string detail) => refused.Add((tick, reason, detail)), saved);
        if (context.PastOf(settings.Name) is { } past)
        {
            Gate.Follow(past);
        }

        Delay = delay;
        Sessions = new(settings);
        heartbeat = TimeSpan.FromSeconds(Math.Clamp(settings.Schedule.Length.Span.TotalSeconds / 100, 0.15, 1));
    }

    public UniverseSettings Settings { get; }

    public TickGate Gate { get; }

    public FeedDelay Delay { get; }

    public SessionRules Sessions { get; }

    /// <param name="seen">By the wall clock, when the tick came.</param>
    public void Offer(in Tick tick, bool trusted, DateTime seen, DateTime now, Outbox outbox)
    {
        lastQuote = tick.Option is null ? lastQuote : (tick.Written, tick.Offset);
        if (Gate.Offer(tick, trusted))
        {
            ticked = true;
            Delay.Note(tick.Time, seen);
        }

        if (Gate.Waiting >= MostPrices || Gate.WaitingQuotes >= MostQuotes)
        {
            Report(now, idle: false, outbox);
        }

        if (refused.Count > 0)
        {
            SendRefused(outbox);
        }
    }

    /// <inheritdoc cref="TickGate.Cancel"/>
    public void Cancel(in Tick cancel, DateTime now, Outbox outbox)
    {
        Gate.Cancel(cancel, trade => context.Outputs.Journal(outbox, Settings.Name, News(now, idle: false) with { Cancelled = trade }));
        SendRefused(outbox);
    }

    /// <summary>Reports what is new. True if silence has released a tick, which a replay would not repeat.</summary>
    public bool Pulse(Pulse pulse, Outbox outbox)
    {
        var quiet = !ticked && IsQuiet(pulse);
        var released = quiet && Gate.Release(pulse.ReadThrough!.Value - Delay.At(pulse.Now), context.Peers.Of(Settings.Name));

        // While a jump awaits its verdict the partition is not idle, or the jump's bar would close without it.
        idleAt = ticked || (quiet && Gate.IsHolding) ? null : quiet ? pulse.ReadThrough : idleAt;
        tickedAt = ticked ? pulse.Now : tickedAt;
        if (ticked || (quiet && idleAt is not null) || Gate.Waiting + Gate.WaitingQuotes > 0)
        {
            Report(idleAt ?? tickedAt, idleAt is not null, outbox);
        }

        ticked = false;
        context.Peers.Note(Settings.Name, Gate.Now);
        SendRefused(outbox);
        return released;
    }

    private bool IsQuiet(Pulse pulse) => pulse.ReadThrough is { } read
        && read - tickedAt >= context.IdleAfter
        && read - pulse.AttentiveSince >= context.IdleAfter
        && (idleAt is null || read - idleAt >= heartbeat);

    private void Report(DateTime at, bool idle, Outbox outbox) => context.Outputs.Journal(outbox, Settings.Name, News(at, idle));

    private PricesSeen News(DateTime at, bool idle) => new(partition.Topic, partition.Number, context.Partitions(), Gate.Drain(), Gate.Watermark, at, idle)
    {
        Delay = idle ? Delay.At(at) : default,
        Quotes = Gate.DrainQuotes(),
        QuotesWritten = lastQuote.Written,
        QuotesOffset = lastQuote.Offset,
    };

    private void SendRefused(Outbox outbox)
    {
        // A tick without a price was rejected when it was decoded.
        foreach (var (tick, reason, detail) in refused.Where(each => !double.IsNaN(each.Tick.Price)))
        {
            var record = new InputRecord(partition, tick.Offset, tick.Key, tick.Payload, tick.Time);
            object part = tick.Option is null ? (tick.Symbol, tick.Time.Ticks, tick.Price) : (tick.Option, tick.Time.Ticks, tick.Price);
            context.Outputs.Reject(outbox, record, reason, detail, Settings.Name, part);
        }

        refused.Clear();
    }
}
