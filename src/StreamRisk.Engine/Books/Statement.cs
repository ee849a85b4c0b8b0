using StreamRisk.Contracts;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Marks;

namespace StreamRisk.Engine.Books;

/// <summary>The P&amp;L of books in one bar and its trading day, derived from the ledger.</summary>
internal sealed class Statement
{
    private readonly Dictionary<Book, Earnings> known = [];
    private readonly ClosedBars bars;
    private readonly Interval bar;
    private readonly Interval day;

    /// <summary>From the last close on, where a rebalanced line's settled sum ends.</summary>
    private readonly Interval unsettled;

    private readonly bool inHistory;

    /// <param name="open">The open bars, of which it is about the last. Without any, it is about the last closed one.</param>
    /// <param name="time">Of the prices at the end.</param>
    /// <param name="through">The last change that counts.</param>
    public Statement(Market market, Instruments instruments, IReadOnlyList<Bar> open, DateTime time, Moment through)
    {
        bars = open.Aggregate(market.Closed, (before, next) => before?.Then(next) ?? new(next, Previous: null, DayStart: default))!;
        bar = new(market, instruments, bars.Previous ?? default, time, through);
        day = bars.DayStart == bars.Previous ? bar : new(market, instruments, bars.DayStart, time, through);
        var settled = market.Closed?.Last.End is { } close && close > bars.DayStart ? close : bars.DayStart;
        unsettled = open.Count == 1 ? bar : new(market, instruments, settled, open.Count == 0 ? settled : time, through);
        inHistory = open.Count == 0 && market.InHistory;
    }

    public Earnings Of(Book book)
    {
        var ledger = inHistory ? Earnings.Unknown : Ledger(book);
        return book.Carried?.AddTo(ledger, bars) ?? ledger;
    }

    /// <summary>What each symbol lost in the bar.</summary>
    public IEnumerable<Contributor> BarLosses(Book book) => Losses(book, bar.Earned);

    /// <summary>What each symbol lost in the day.</summary>
    public IEnumerable<Contributor> DayLosses(Book book) => Losses(book, Day);

    private static IEnumerable<Contributor> Losses(Book book, Func<Account, Line, Tally> earned) =>
        from account in Accounts(book)
        from line in account.Lines
        group earned(account, line).Sum by line.Symbol into symbol
        select new Contributor(symbol.Key, -symbol.Sum());

    private static IEnumerable<Account> Accounts(Book book) => book.Children.Values.SelectMany(Accounts).Prepend(book.Account);

    private Earnings Ledger(Book book)
    {
        if (known.TryGetValue(book, out var earnings))
        {
            return earnings;
        }

        var account = book.Account;
        foreach (var line in account.Lines)
        {
            earnings += new Earnings(bars.Previous is null ? Tally.LeftOut : bar.Held(account, line), bar.Earned(account, line), Day(account, line));
        }

        foreach (var child in book.Children.Values)
        {
            earnings += Ledger(child);
        }

        return known[book] = earnings;
    }

    private Tally Day(Account account, Line line) => !account.Rebalanced
        ? day.Earned(account, line)
        : unsettled.Earned(account, line) + (line.Settled is { Earned: not 0 } settled && settled.DayStart == bars.DayStart ? new(settled.Earned) : default);
}
