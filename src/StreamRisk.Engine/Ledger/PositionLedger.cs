using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Factors;

namespace StreamRisk.Engine.Ledger;

/// <summary>
/// The changes of all books' positions, each at its own time. It places those that name no time, prices each one when its
/// ticks have come, and hands each out once to be checked.
/// </summary>
internal sealed class PositionLedger(Market market, Instruments instruments, WriteClock clock, BarQueue bars)
{
    // A record that was written this soon after the latest news of ticks is of the present.
    private static readonly TimeSpan Soon = TimeSpan.FromMinutes(1);

    private readonly List<Account> accounts = [];

    /// <summary>Floating changes that were written well after the ticks read so far, by when.</summary>
    private readonly PriorityQueue<Entry, DateTime> ahead = new();

    private readonly List<Entry> floating = [];
    private readonly List<Entry> unfilled = [];
    private readonly EntryQueue toCheck = new();
    private DateTime dayStart;

    /// <summary>The latest change of the configuration.</summary>
    private Change? edit;

    /// <summary>The time through which changes count now: how far the market has come, or a change that was written just now.</summary>
    public DateTime Present
    {
        get
        {
            var reached = bars.Reached;
            return floating.Select(entry => entry.Change.At.Time).Where(time => time - reached <= Soon).Append(reached).Max();
        }
    }

    /// <summary>The time of the holdings that are shown now. A change of the configuration shows at once, even behind a backlog.</summary>
    public DateTime Shown => Present is var present && edit?.At.Time > present ? edit.At.Time : present;

    public Account Open(string book, bool rebalanced, IEnumerable<LineState> saved)
    {
        var account = new Account(book, rebalanced, market);
        accounts.Add(account);
        foreach (var state in saved)
        {
            var line = account.Open(state.Symbol, state);
            foreach (var change in line.Changes)
            {
                Follow(new(account, line, change));
            }
        }

        return account;
    }

    public void Remove(Account account) => accounts.Remove(account);

    public void Post(Account account, string symbol, Change change)
    {
        var line = account.Open(symbol);
        line.Add(change);
        account.Changed();
        Follow(new(account, line, change));
        PlaceNew();
    }

    /// <summary>Ticks have come, and with them perhaps the place of floating changes.</summary>
    public void Place()
    {
        floating.ForEach(Place);
        floating.RemoveAll(entry => entry.Change.Placement != Placement.Floating);
        PlaceNew();
    }

    /// <summary>The earliest change through this time that has not been checked. It then counts as checked.</summary>
    public Entry? TakeUnchecked(DateTime through) => toCheck.Take(through);

    /// <summary>Keeps the price of each trade whose ticks have all come.</summary>
    public void Fill()
    {
        if (unfilled.Count == 0)
        {
            return;
        }

        var complete = bars.Complete;
        foreach (var (account, line, change) in unfilled.Where(entry => entry.Change is { Placement: not Placement.Floating, At.Time: var time } && time > dayStart && time < complete))
        {
            change.Fill = Interval.FillAt(market, instruments, line.Index, change.At.Time);
            if (!account.Rebalanced && line.Merge(market.Closed, bars.First?.Bar.End ?? default))
            {
                account.Changed();
            }
        }

        unfilled.RemoveAll(entry => entry.Change.Fill is not null || (entry.Change.Placement != Placement.Floating && entry.Change.At.Time <= dayStart));
    }

    /// <summary>Marks have changed: an action was declared, or a close corrected.</summary>
    public void Revise()
    {
        foreach (var account in accounts)
        {
            account.Changed();
            Array.ForEach(account.Lines, line => line.Settled = null);
        }
    }

    /// <summary>The shares in which configured positions count may have changed.</summary>
    public void Rebase()
    {
        if (market.Factors.Any(factor => factor.Adjustments.HasSplits))
        {
            accounts.ForEach(account => account.Changed());
        }
    }

    /// <summary>Trades at a price that has been corrected take the new one.</summary>
    public void Reprice(int symbol, DateTime corrected)
    {
        foreach (var account in accounts)
        {
            foreach (var line in account.Lines.Where(line => line.Index == symbol))
            {
                foreach (var change in line.Changes.Where(change => change.Fill?.Quoted.Time == corrected))
                {
                    change.Fill = change.Fill! with { Quoted = market.Factors[symbol].Tape.At(corrected) ?? change.Fill.Quoted };
                }
            }
        }
    }

    /// <summary>Folds away what is older than the trading day.</summary>
    public void BeginDay(DateTime start)
    {
        dayStart = start;
        accounts.ForEach(account => account.BeginDay(start));
    }

    private void Follow(Entry entry)
    {
        var change = entry.Change;
        if (change.Placement == Placement.Floating)
        {
            ahead.Enqueue(entry, change.At.Written);
        }

        if (change is { Configured: true, Placement: not Placement.Given } && !(edit?.At.Written > change.At.Written))
        {
            edit = change;
        }

        if (change.Fill is null && entry.Line.Index >= 0)
        {
            unfilled.Add(entry);
        }

        if (!change.Checked)
        {
            toCheck.Add(entry);
        }
    }

    private void PlaceNew()
    {
        while (ahead.TryPeek(out var entry, out var written) && (written - clock.Latest <= Soon || written - bars.WrittenThrough <= Soon))
        {
            ahead.Dequeue();
            Place(entry);
            floating.AddRange(entry.Change.Placement == Placement.Floating ? [entry] : []);
        }
    }

    private void Place(Entry entry)
    {
        var change = entry.Change;
        var time = clock.MarketTimeOf(change.At.Written);
        if (time != change.At.Time)
        {
            change.At = change.At with { Time = time };
            entry.Line.Reorder();
            entry.Account.Changed();
            toCheck.Disturb();
        }

        if (clock.Latest > change.At.Written && bars.WrittenThrough > change.At.Written && time <= bars.Reached)
        {
            change.Placement = Placement.Placed;
        }
    }
}
