using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Factors;

namespace StreamRisk.Engine.Ledger;

/// <summary>
/// With daily bars and no sessions, a close that is known only by its date is stamped with the midnight that begins it: a day
/// before the ticks of that date would end. Where a date has such closes, its trades move back by a day too, and so come before them.
/// </summary>
internal sealed class DatedCloses(IBarSchedule schedule, Market market, BarQueue bars, WriteClock clock)
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    /// <summary>By the midnight that begins their date.</summary>
    private readonly PriorityQueue<Entry, DateTime> undecided = new();

    /// <summary>Gives a change that has just come its place among the closed bars.</summary>
    public void Place(Change change)
    {
        if (MidnightOf(change) is { } midnight && market.Closed?.Last.End is { } closed && midnight <= closed && IsDated(closed) && !FollowsPrices(change, midnight))
        {
            MoveBack(change);
        }
    }

    /// <summary>For a change whose date's prices may be still to come.</summary>
    public void Follow(Entry entry)
    {
        if (MidnightOf(entry.Change) is { } midnight && midnight > bars.ClosedThrough)
        {
            undecided.Enqueue(entry, midnight);
        }
    }

    /// <summary>Moves the changes of the dates whose closes have now come, and gives them.</summary>
    public List<Entry> MoveDue()
    {
        List<Entry> moved = [];
        while (undecided.TryPeek(out var entry, out var midnight) && midnight <= bars.LatestTick)
        {
            undecided.Dequeue();
            if (midnight > bars.ClosedThrough && IsDated(midnight) && !FollowsPrices(entry.Change, midnight))
            {
                MoveBack(entry.Change);
                moved.Add(entry);
            }
        }

        return moved;
    }

    private static void MoveBack(Change change)
    {
        change.Counted ??= change.At.Time;
        change.At = change.At with { Time = change.At.Time - Day };
    }

    /// <summary>Whether the prices of this midnight came before the change after all, as those of a feed that stamps a bar with its end do.</summary>
    private bool FollowsPrices(Change change, DateTime midnight)
    {
        var ticksGoOn = market.Factors.Any(factor => factor.Tape.After(midnight)?.Time < midnight + Day);
        var isLiveTrade = change.Counted is null && change.At.Written != default;
        var wereInHistory = market.InHistory && market.Closed!.Last.End == midnight && change.At.Written.Date == midnight;
        return ticksGoOn || (isLiveTrade && (wereInHistory || clock.HadReached(midnight, change.At.Time)));
    }

    /// <summary>Null for a change that cannot move: it has moved, or it is at a midnight and so at that close.</summary>
    private DateTime? MidnightOf(Change change) =>
        schedule is { Length.IsDaily: true, HasSessions: false } && change is { Placement: Placement.Given, Configured: false, Fill: null } && !(change.At.Time < change.Counted)
            && (change.Counted ?? change.At.Time).Date is var midnight && change.At.Time > midnight
            ? midnight
            : null;

    private bool IsDated(DateTime midnight) =>
        market.Factors.Any(factor => factor.Tape.At(midnight)?.Time == midnight) && !market.Factors.Any(factor => factor.Tape.At(midnight.AddTicks(-1))?.Time > midnight - Day);
}
