using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Marks;

namespace StreamRisk.Engine.Ledger;

/// <summary>The accounts of all books. It sends each change on its way to be placed, filled and checked, and tells the accounts when their past has changed.</summary>
internal sealed class PositionLedger
{
    private readonly Market market;
    private readonly Instruments instruments;
    private readonly WriteClock clock;
    private readonly Rebalancing rebalancing;
    private readonly DatedCloses dated;
    private readonly StrikeBases bases;
    private readonly Fills fills;
    private readonly Placer placer;
    private readonly EntryQueue toCheck = new();
    private readonly List<Account> accounts = [];
    private readonly SortedSet<string> doubted = new(StringComparer.Ordinal);

    /// <summary>The latest change of the configuration.</summary>
    private Change? edit;

    public PositionLedger(Market market, Instruments instruments, WriteClock clock, BarQueue bars, Rebalancing rebalancing, DatedCloses dated)
    {
        this.market = market;
        this.instruments = instruments;
        this.clock = clock;
        this.rebalancing = rebalancing;
        this.dated = dated;
        bases = new(market, instruments);
        fills = new(market, instruments, bars, new(market, instruments, bars));
        placer = new(clock, bars, toCheck, fills, rebalancing);
    }

    /// <inheritdoc cref="Placer.Present"/>
    public DateTime Present => placer.Present;

    /// <summary>The time of the holdings that are shown now. A change of the configuration shows at once, even behind a backlog.</summary>
    public DateTime Shown => Present is var present && edit?.At.Time > present ? edit.At.Time : present;

    /// <summary>The symbols in which any position may be wrong.</summary>
    public IReadOnlyCollection<string> Doubted => doubted;

    public Account Open(string book, bool rebalanced, IEnumerable<LineState> saved)
    {
        var account = new Account(book, rebalanced, market, instruments, doubted);
        accounts.Add(account);
        foreach (var state in saved)
        {
            var line = account.Open(state.Symbol, state);
            List(line);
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
        dated.Place(change);
        line.Add(change);
        List(line);
        account.Changed();
        rebalancing.Unsettle(account, line, change.At.Time);
        Follow(new(account, line, change));
        placer.PlaceNew();
        PlaceDated();
    }

    /// <inheritdoc cref="Placer.PlaceAll"/>
    public void Place()
    {
        placer.PlaceAll();
        PlaceDated();
    }

    /// <inheritdoc cref="Fills.FillDue"/>
    public void Fill() => fills.FillDue();

    /// <summary>The earliest change through this time that has not been checked. It then counts as checked.</summary>
    public Entry? TakeUnchecked(DateTime through)
    {
        var entry = toCheck.Take(through);
        if (entry is not null && bases.Take(entry, LinesOf(entry.Line.Symbol).Select(held => held.Line)))
        {
            Relist(entry.Line.Symbol);
        }

        return entry;
    }

    public void Doubt(string symbol)
    {
        if (market.Symbols.ContainsKey(symbol) && doubted.Add(symbol))
        {
            Recount(symbol);
        }
    }

    /// <summary>False if it was not in doubt.</summary>
    public bool Trust(string symbol)
    {
        var wasDoubted = doubted.Remove(symbol);
        if (wasDoubted)
        {
            Recount(symbol);
        }

        return wasDoubted;
    }

    /// <summary>An action of this factor, which holds for prices after this time, was declared or withdrawn.</summary>
    public void Revise(int factor, DateTime effective)
    {
        Recount(market.Factors[factor].Name);
        foreach (var listing in instruments.Derived.Numbers.ToList())
        {
            var name = instruments.NameOf(listing);
            if (bases.Resolve(listing, LinesOf(name).Select(held => held.Line), Present))
            {
                Relist(name);
            }
        }

        if (market.Closed is { } closed && !(effective < market.Factors[factor].Tape.At(closed.DayStart)?.Time))
        {
            foreach (var (account, line) in LinesMovedBy(factor))
            {
                rebalancing.Unsettle(account, line, effective);
            }
        }
    }

    /// <summary>The factor's price of this time has been corrected.</summary>
    public void Reprice(int factor, DateTime corrected)
    {
        if (market.Factors[factor].Tape.At(corrected) is null)
        {
            return;
        }

        foreach (var (account, line) in LinesMovedBy(factor))
        {
            fills.Correct(line, factor, corrected);
            rebalancing.Unsettle(account, line, corrected);
        }
    }

    /// <summary>Other symbols now convert this one's currency.</summary>
    public void Reconvert(string symbol)
    {
        foreach (var (account, line) in LinesOf(symbol))
        {
            fills.Reconvert(line);
            rebalancing.Unsettle(account, line, since: default);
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

    /// <summary>Folds away what is older than the trading day.</summary>
    /// <param name="scored">The listings that open scores refer to. They stay, though nothing of them is held.</param>
    public void BeginDay(DateTime start, IEnumerable<int> scored)
    {
        accounts.ForEach(account => account.BeginDay(start));
        instruments.Derived.Quotes.BeginDay(start);
        if (instruments.Derived.IsEmpty)
        {
            return;
        }

        var wasFull = instruments.Derived.IsFull;
        var lines = accounts.SelectMany(account => account.Lines).ToList();
        instruments.Derived.KeepOnly(lines.Select(line => line.Index).Concat(scored));
        foreach (var symbol in lines.Where(line => wasFull && line.Index < 0).Select(line => line.Symbol).Distinct().Order(StringComparer.Ordinal).ToList())
        {
            Relist(symbol);
        }
    }

    /// <summary>An option or a bond has new terms, or none. Its trades take their marks anew.</summary>
    public void Relist(string symbol)
    {
        foreach (var (account, line) in LinesOf(symbol))
        {
            line.Index = -1;
            List(line);
            account.Changed();
            rebalancing.Unsettle(account, line, since: default);
            foreach (var change in line.Changes.Where(change => change.Placement != Placement.Floating && !change.Merged))
            {
                change.Fill = null;
                fills.Add(new(account, line, change));
            }
        }
    }

    private void PlaceDated() => dated.MoveDue().ForEach(entry => placer.NoteMoved(entry, before: entry.Change.Counted!.Value));

    private void Recount(string symbol)
    {
        foreach (var (account, _) in LinesMovedBy(market.Symbols[symbol]))
        {
            account.Changed();
        }
    }

    private IEnumerable<(Account Account, Line Line)> LinesOf(string symbol) =>
        from account in accounts
        let line = account.Find(symbol)
        where line is not null
        select (account, line);

    /// <summary>Of the symbol itself, and of what it converts or prices.</summary>
    private IEnumerable<(Account Account, Line Line)> LinesMovedBy(int factor) =>
        instruments.Listings.Where(listing => listing.Factors.Contains(factor)).SelectMany(listing => LinesOf(listing.Name));

    /// <summary>An option's strike is in the shares of the first position in it.</summary>
    private void List(Line line)
    {
        if (line is { Index: < 0, Changes: [var first, ..] })
        {
            var time = first.Counted ?? (first.Placement == Placement.Floating ? clock.MarketTimeOf(first.At.Written) : first.At.Time);
            line.Index = instruments.Derived.List(line.Symbol, time == default ? null : time) ?? -1;
        }
    }

    private void Follow(Entry entry)
    {
        var change = entry.Change;
        if (change.Placement == Placement.Floating)
        {
            placer.Add(entry);
        }
        else
        {
            fills.Add(entry);
            dated.Follow(entry);
        }

        if (change is { Configured: true, Placement: not Placement.Given } && !(edit?.At.Written > change.At.Written))
        {
            edit = change;
        }

        if (!change.Checked)
        {
            toCheck.Add(entry);
        }
    }
}
