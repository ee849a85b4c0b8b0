using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Marks;

namespace StreamRisk.Engine.Ledger;

/// <summary>Adds up, bar by bar, what the money of rebalanced books has earned in the trading day.</summary>
internal sealed class Rebalancing(IBarSchedule schedule, Market market, Instruments instruments)
{
    private readonly HashSet<(Account Account, Line Line)> unsettled = [];

    /// <summary>The closes up to which all other lines have been brought.</summary>
    private ClosedBars? settledFor;

    /// <summary>What a line held or earned from this time on has changed. If that is in its sum, the sum starts again from the day's start.</summary>
    public void Unsettle(Account account, Line line, DateTime since)
    {
        if (account.Rebalanced && !(since > line.Settled?.Through))
        {
            line.Settled = null;
            unsettled.Add((account, line));
        }
    }

    /// <summary>Brings each line up to the last close. Between closes it looks only at those whose past has changed.</summary>
    public void Settle(IEnumerable<Account> accounts)
    {
        if (market.Closed is { } closed)
        {
            var intervals = new Dictionary<DateTime, (Interval Interval, DateTime End)>();
            var all = accounts.Where(account => account.Rebalanced).SelectMany(account => account.Lines.Select(line => (account, line)));
            foreach (var (account, line) in closed == settledFor ? unsettled : all)
            {
                line.Settled = Sum(account, line, closed, intervals);
            }

            settledFor = closed;
        }

        unsettled.Clear();
    }

    private Settled Sum(Account account, Line line, ClosedBars closed, Dictionary<DateTime, (Interval Interval, DateTime End)> intervals)
    {
        if (line.CountThrough(Moment.Through(closed.Last.End)) == 0)
        {
            return new(closed.DayStart, closed.Last.End, 0);
        }

        var settled = line.Settled?.DayStart == closed.DayStart ? line.Settled : new(closed.DayStart, closed.DayStart, 0);
        while (settled.Through < closed.Last.End)
        {
            var (interval, end) = intervals.TryGetValue(settled.Through, out var known) ? known : intervals[settled.Through] = After(settled.Through, closed);
            settled = settled with { Through = end, Earned = settled.Earned + interval.Earned(account, line).Sum };
        }

        return settled;
    }

    private (Interval Interval, DateTime End) After(DateTime start, ClosedBars closed)
    {
        // Bars in which nothing ticked earn nothing, and are passed over.
        var tick = market.Factors.Min(factor => factor.Tape.After(start)?.Time) ?? closed.Last.End;
        var end = start == closed.Previous || tick >= closed.Last.End ? closed.Last.End : schedule.After(tick.AddTicks(-1)).End;
        return (new(market, instruments, start, end, Moment.Through(end)), end);
    }
}
