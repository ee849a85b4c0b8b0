using StreamRisk.Engine.Bars;

namespace StreamRisk.Engine.Ledger;

/// <summary>Gives each change that names no time the market's time when its record was written, and moves it as ticks that bear on that come.</summary>
internal sealed class Placer(WriteClock clock, BarQueue bars, EntryQueue toCheck, Fills fills, Rebalancing rebalancing)
{
    // A record that was written this soon after the latest news of ticks is of the present.
    private static readonly TimeSpan Soon = TimeSpan.FromMinutes(1);

    /// <summary>Floating changes that were written well after the ticks read so far, by when.</summary>
    private readonly PriorityQueue<Entry, DateTime> ahead = new();

    private readonly List<Entry> floating = [];

    /// <summary>Of the floating changes that are of the present.</summary>
    private DateTime latest;

    /// <summary>The time through which changes count now: how far the market has come, or a change that was written just now.</summary>
    public DateTime Present => bars.Reached is var reached && reached > latest ? reached : latest;

    public void Add(Entry entry) => ahead.Enqueue(entry, entry.Change.At.Written);

    /// <summary>Ticks have come, so any floating change may have another place.</summary>
    public void PlaceAll()
    {
        // The latest first, since none may pass one of its line that was written later.
        var before = floating.OrderByDescending(entry => (entry.Change.At.Written, entry.Change.At.Offset)).ToList();
        floating.Clear();
        latest = default;
        before.ForEach(Place);
        PlaceNew();
    }

    public void PlaceNew()
    {
        while (ahead.TryPeek(out var entry, out var written) && (written - clock.Latest <= Soon || written - bars.WrittenThrough <= Soon))
        {
            ahead.Dequeue();
            Place(entry);
        }
    }

    /// <summary>Brings all that depends on a change's time into line with its new one.</summary>
    public void NoteMoved(Entry entry, DateTime before)
    {
        var (account, line, change) = entry;
        line.Reorder();
        account.Changed();
        rebalancing.Unsettle(account, line, before < change.At.Time ? before : change.At.Time);
        toCheck.Disturb();
    }

    private void Place(Entry entry)
    {
        var change = entry.Change;
        var time = clock.MarketTimeOf(change.At.Written);
        if (time != change.At.Time)
        {
            Move(entry, time);
        }

        var reached = bars.Reached;
        if (clock.Latest > change.At.Written && bars.WrittenThrough > change.At.Written && time <= reached)
        {
            change.Placement = Placement.Placed;
            fills.Add(entry);
            return;
        }

        floating.Add(entry);
        if (change.At.Time > latest && change.At.Time - reached <= Soon)
        {
            latest = change.At.Time;
        }
    }

    private void Move(Entry entry, DateTime time)
    {
        var before = entry.Change.At.Time;
        entry.Change.At = entry.Change.At with { Time = time };
        NoteMoved(entry, before);
    }
}
