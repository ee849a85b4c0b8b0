namespace StreamRisk.Engine.Tests.Ledger;

/// <summary>The accountant's figures for one book.</summary>
/// <param name="DayLeavesOut">The engine may then say that the day's P&amp;L is unknown.</param>
/// <param name="BarLeavesOut">The same for the bar's.</param>
internal sealed record Figures(double? Value, double Day, bool DayLeavesOut, double Bar, bool BarLeavesOut);

/// <summary>All that the engine has been told so far, kept for the accountant.</summary>
internal sealed class Dossier(Story story, Setup first)
{
    private readonly List<Quote> history = [.. story.History.Where(quote => first.Lists(quote.Symbol))];
    private readonly IReadOnlyList<Deal> firstPositions = first.Positions;
    private readonly HashSet<Quote> quotes = [];
    private readonly List<(DateTime Written, Deal Deal)> deals = [];
    private readonly Dictionary<Quote, double> corrections = [];
    private readonly Dictionary<(string Symbol, DateOnly Date), Declaration> actions = first.Actions.ToDictionary(action => (action.Symbol, action.Date));

    /// <summary>The prices through this time went with a bar of another length.</summary>
    private DateTime forgotten;

    public Setup Setup { get; private set; } = first;

    public void Note(Quote quote)
    {
        if (Setup.Lists(quote.Symbol))
        {
            quotes.Add(quote);
        }
    }

    public void Note(Message message, DateTime written)
    {
        switch (message)
        {
            case Ticket ticket:
                deals.Add((written, ticket.Deal));
                break;
            case Erratum erratum when Setup.Lists(erratum.Wrong.Symbol):
                corrections[erratum.Wrong] = erratum.Price;
                break;
            case Declaration action when Setup.Lists(action.Symbol):
                actions[(action.Symbol, action.Date)] = action;
                break;
        }
    }

    public void Reconfigure(Setup next, DateTime time, DateTime written)
    {
        var removed = Setup.Positions.ExceptBy(next.Positions.Select(held => (held.Book, held.Symbol)), held => (held.Book, held.Symbol));
        deals.AddRange(removed.Select(held => (written, held with { Time = time, Quantity = 0, Author = Author.Removal })));
        deals.AddRange(next.Positions.Except(Setup.Positions).Select(held => (written, held with { Time = time })));
        forgotten = next.Timetable == Setup.Timetable ? forgotten : time;
        Setup = next;
    }

    /// <summary>Whether each symbol has had a quote, after the history, in a bar that ended before this time.</summary>
    public bool AllHaveClosed(DateTime time) =>
        Setup.Securities.All(security => quotes.Any(quote => quote.Symbol == security.Symbol && Setup.Timetable.BarEndOf(quote.Time) < time));

    /// <summary>Null before the first quote that follows the history.</summary>
    /// <param name="closedThrough">Bars that end by this time have closed.</param>
    public Func<string, Figures>? FiguresAt(DateTime time, DateTime closedThrough)
    {
        var timetable = Setup.Timetable;
        var seen = history.Concat(quotes).Where(quote => quote.Time > forgotten && quote.Time <= time).ToList();
        if (!seen.Exists(quote => quote.Time > story.Start))
        {
            return null;
        }

        var bars = seen.Select(quote => timetable.BarEndOf(quote.Time)).Distinct().Order().ToList();
        var dayStart = bars.LastOrDefault(end => end <= story.Start || timetable.DayOf(end) < timetable.DayOf(bars[^1]));
        var barStart = bars.SkipLast(1).LastOrDefault();
        var facts = Accountant.InOrder(
        [
            .. seen.Where(quote => story.Past != Past.ReturnsOnly || quote.Time > story.Start).Select(quote => Corrected(quote, closedThrough)),
            .. bars.Where(end => end <= closedThrough).Select(end => new Bell(end)),
            .. story.Past == Past.AfterAGap ? (Fact[])[new Discontinuity(timetable.BarEndOf(history[^1].Time))] : [],
            .. firstPositions.Select(held => InFirstShares(held, time)),
            .. deals.OrderBy(deal => deal.Written).Select(deal => deal.Deal),
            .. actions.Values.Select(action => new ExDate(timetable.EveOf(action.Date), action.Symbol, action.Split, action.Dividend, action.Roll)),
        ]).Where(fact => fact.Time <= time).ToList();

        var day = Account(facts, dayStart);
        var opening = Account(facts.Where(fact => fact.Time <= barStart), barStart);
        var bar = Account(facts.Where(fact => fact is not Deal || fact.Time <= barStart), barStart);
        return book => new(day.Value(book), day.Profit(book), day.LeavesOut(book), bar.Profit(book), barStart == default || opening.LeavesOut(book) || bar.LeavesOut(book));
    }

    private Accountant Account(IEnumerable<Fact> facts, DateTime since)
    {
        var securities = Setup.Securities.UnionBy(Setup.AllSecurities, security => security.Symbol).ToDictionary(security => security.Symbol);
        var accountant = new Accountant(securities, new HashSet<string> { Setup.RebalancedBook });
        var later = facts.ToLookup(fact => fact.Time > since);
        later[false].ToList().ForEach(accountant.Read);
        accountant.RuleOff();
        later[true].ToList().ForEach(accountant.Read);
        return accountant;
    }

    private Quote Corrected(Quote quote, DateTime closedThrough) =>
        corrections.TryGetValue(quote, out var price) && Setup.Timetable.BarEndOf(quote.Time) <= closedThrough ? quote with { Price = price } : quote;

    /// <summary>A position of the first configuration holds from the start, but is given in the shares of a later time.</summary>
    private Deal InFirstShares(Deal held, DateTime now)
    {
        var live = quotes.Where(quote => quote.Symbol == held.Symbol).Min(quote => (DateTime?)quote.Time);
        var past = history.FindLast(quote => quote.Symbol == held.Symbol)?.Time;
        var given = (story.Past == Past.Joined ? past ?? live : live ?? past) ?? now;
        var splits = actions.Values.Where(action => action.Symbol == held.Symbol && Setup.Timetable.EveOf(action.Date) < given);
        return held.Book == Setup.RebalancedBook ? held : held with { Quantity = splits.Aggregate(held.Quantity, (quantity, action) => quantity / action.Split) };
    }
}
