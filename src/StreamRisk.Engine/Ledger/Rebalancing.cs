using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Factors;
using StreamRisk.Models.Vines;

namespace StreamRisk.Engine.Ledger;

/// <summary>Adds up, bar by bar, what the money of rebalanced books has earned in the trading day.</summary>
internal sealed class Rebalancing(IBarSchedule schedule, Market market, Instruments instruments)
{
    /// <summary>Brings each line up to the last close. One whose past has changed starts again from the day's start.</summary>
    public void Settle(IEnumerable<Account> accounts)
    {
        if (market.Closed is not { } closed)
        {
            return;
        }

        var intervals = new Dictionary<DateTime, (Interval Interval, DateTime End)>();
        foreach (var account in accounts.Where(account => account.Rebalanced))
        {
            foreach (var line in account.Lines)
            {
                var settled = line.Settled?.DayStart == closed.DayStart ? line.Settled : new(closed.DayStart, closed.DayStart, 0);
                while (settled.Through < closed.Last.End)
                {
                    var (interval, end) = intervals.TryGetValue(settled.Through, out var known) ? known : intervals[settled.Through] = After(settled.Through, closed);
                    settled = settled with { Through = end, Earned = settled.Earned + interval.Earned(account, line).Sum };
                }

                line.Settled = settled;
            }
        }
    }

    private (Interval Interval, DateTime End) After(DateTime start, ClosedBars closed)
    {
        // Bars in which nothing ticked earn nothing, and are passed over.
        var tick = market.Factors.Min(factor => factor.Tape.After(start)?.Time) ?? closed.Last.End;
        var end = start == closed.Previous || tick >= closed.Last.End ? closed.Last.End : schedule.After(tick.AddTicks(-1)).End;
        return (new(market, instruments, start, end, Moment.Through(end)), end);
    }
}
