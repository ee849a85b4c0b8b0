namespace StreamRisk.Engine.Tests.Ledger;

/// <summary>When ticks are written, beside their own times.</summary>
internal enum Pace
{
    Live,
    Delayed,
    FastReplay,
}

/// <summary>What the models are given before the first tick.</summary>
internal enum Past
{
    None,
    Joined,
    AfterAGap,
    ReturnsOnly,
}

/// <summary>Some random days of a market and of the books that trade in it.</summary>
internal sealed class Story
{
    private const string BusyBook = "firm/desk/busy";
    private const int DaysOfHistory = 3;

    private static readonly string[] CrowdedSymbols = ["YEN", "USDJPY"];

    private readonly Random random;
    private readonly Timetable timetable;
    private readonly List<DateOnly> days;

    /// <summary>The actions as they happened.</summary>
    private readonly List<Declaration> actions = [];

    /// <summary>Changes more than 512 times on one day.</summary>
    private readonly Security? busy;

    /// <summary>In a market that never closes, a quote at midnight ends one day's bar and has the next day's date. No close is corrected then.</summary>
    private readonly bool quotesAtMidnight;

    public Story(Random random)
    {
        this.random = random;
        var sessions = random.Pick<(double, double)[]?>(null, [(9, 12), (13, 16)], [(-7, 16)]);
        timetable = new(sessions, TimeSpan.FromMinutes(random.Pick(30, 60, 24 * 60)));
        Pace = random.Pick(Pace.Live, Pace.Live, Pace.Delayed, Pace.FastReplay);
        Past = random.Pick(Past.None, Past.None, Past.Joined, Past.Joined, Past.AfterAGap, Past.ReturnsOnly);
        IsCrowded = random.Chance(0.1);
        quotesAtMidnight = sessions is null && random.Chance(0.4);
        busy = random.Chance(0.15) ? random.Pick([.. Setup.AllSecurities.Where(security => security.Symbol != "EURO")]) : null;

        var first = new DateOnly(2024, 3, 4).AddDays(random.Next(7));
        days = [.. Enumerable.Range(0, 40).Select(first.AddDays).Where(timetable.TradesOn)];
        days.RemoveRange(DaysOfHistory, Past == Past.AfterAGap && (timetable.IsDaily || random.Chance(0.5)) ? 8 : 0);
        days = days[..(DaysOfHistory + random.Next(2, timetable.IsDaily ? 14 : 5))];
        Start = timetable.HoursOf(days[DaysOfHistory])[0].Open.AddHours(timetable.IsDaily ? 0 : random.Pick(0, 0, 1));

        InventActions();
        InventQuotes();
        InventTickets();
        InventErrata();
        Setup = InventSetup();
        Messages = [.. Messages.OrderBy(message => message.Sent)];
    }

    public Pace Pace { get; }

    public Past Past { get; }

    /// <summary>Two symbols tick so often that their tapes are thinned. No position is late then, since it would get an older price.</summary>
    public bool IsCrowded { get; }

    /// <summary>The history's quotes are not after this time, and the others are.</summary>
    public DateTime Start { get; }

    public DateTime End => timetable.CloseOf(days[^1]);

    public Setup Setup { get; }

    /// <summary>As they were quoted.</summary>
    public List<Quote> History { get; } = [];

    /// <summary>The same as a file has them, which may be adjusted for splits.</summary>
    public List<Quote> HistoryFile { get; } = [];

    public List<Quote> Quotes { get; } = [];

    /// <summary>In the order in which they were sent.</summary>
    public List<Message> Messages { get; } = [];

    public DateTime WallClockAt(DateTime time) => Pace switch
    {
        Pace.Live => time,
        Pace.Delayed => time.AddMinutes(15),
        _ => Start.AddYears(1) + (time - Start) / 1000,
    };

    /// <summary>The last time through this one that a record with no time of its own can be said to have. Null before a replay begins.</summary>
    public DateTime? MarketTimeBy(DateTime time) => Pace == Pace.Live ? time : Quotes.FindLast(quote => quote.Time <= time)?.Time;

    public Deal InventHolding()
    {
        var book = random.Pick(Setup.Books);
        var security = random.Pick([.. Setup.AllSecurities.Where(security => book != Setup.RebalancedBook || !security.MayBeNegative)]);
        return new(default, book, security.Symbol, random.Next(-20, 40) * (book == Setup.RebalancedBook ? 1000 : 10), Author: Author.Configuration);
    }

    // Money that is restored on each bar is added up again after a late action, which a thinned tape cannot do exactly.
    private bool IsCrowdedSymbol(string symbol) => IsCrowded && CrowdedSymbols.Contains(symbol);

    private DateTime EarlyOrLate(DateTime time) => time.AddSeconds(random.Pick(-200_000, -5000, 60, 5000, 50_000, 200_000) * random.NextDouble());

    private void InventActions()
    {
        foreach (var security in Setup.AllSecurities.Where(security => security.Paper != Paper.Pair && !IsCrowdedSymbol(security.Symbol)))
        {
            var splitDay = security is { Paper: Paper.Share, MayBeNegative: false } && random.Chance(0.7) ? random.Next(1, days.Count) : -1;
            foreach (var (index, date) in days.Index())
            {
                // Within a history the prices decide whether a dividend or a roll counts.
                var step = timetable.HoursOf(date)[0].Open >= Start && index >= DaysOfHistory && random.Chance(0.25) ? random.Between(0.1, 1) : 0;
                var action = new Declaration(default, security.Symbol, date, index == splitDay ? random.Pick(2, 4, 1.5, 0.1) : 1)
                {
                    Dividend = security.Paper == Paper.Share ? step : 0,
                    Roll = security.Paper == Paper.Future ? step * random.Pick(-1, 1) : 0,
                };
                actions.AddRange(action is { Split: 1, Dividend: 0, Roll: 0 } ? [] : [action]);
            }
        }
    }

    private void InventQuotes()
    {
        var historyBars = days.SelectMany(timetable.HoursOf)
            .SelectMany(hours => Enumerable.Range(1, (int)(hours.Close - hours.Open).TotalHours).Select(hour => timetable.BarEndOf(hours.Open.AddHours(hour))))
            .Where(end => end <= Start && Past != Past.None)
            .Select(end => timetable.Sessions is null ? end.AddSeconds(-1) : end)
            .Distinct()
            .ToList();
        var outage = random.Between(Start, End);
        var outageEnd = outage.AddHours(random.Pick(0, 2, 30));
        var firstBarEnd = timetable.BarEndOf(Start.AddSeconds(1));
        var crowdedDay = random.Pick(days[DaysOfHistory..]);
        foreach (var security in Setup.AllSecurities)
        {
            var begins = random.Chance(0.2) ? random.Between(Start, End) : Start;
            var times = days[DaysOfHistory..]
                .SelectMany(day => Enumerable.Range(0, day == crowdedDay && IsCrowdedSymbol(security.Symbol) ? 3500 : random.Pick(0, 3, 8, 8)).Select(_ => TimeOfQuote(day)))
                .Where(time => time > begins && (time <= outage || time > outageEnd) && (Past != Past.AfterAGap || timetable.IsDaily || time > firstBarEnd))
                .Concat(security.Symbol == "HOME" && Past == Past.Joined ? [Start.AddSeconds(1)] : []);
            Walk(security, historyBars.Concat(times).Distinct().Order());
        }

        var adjusted = random.Chance(0.5);
        History.Sort((one, other) => one.Time.CompareTo(other.Time));
        Quotes.Sort((one, other) => one.Time.CompareTo(other.Time));
        HistoryFile.AddRange(History.Select(quote => adjusted ? quote with { Price = quote.Price / SplitsAfter(quote) } : quote));
    }

    private double SplitsAfter(Quote quote) => actions
        .Where(action => action.Symbol == quote.Symbol && timetable.EveOf(action.Date) > quote.Time && History.Exists(later => later.Time > timetable.EveOf(action.Date)))
        .Aggregate(1.0, (product, action) => product * action.Split);

    private DateTime TimeOfQuote(DateOnly day)
    {
        var (open, close) = random.Pick(timetable.HoursOf(day));
        var time = random.Chance(0.15) ? timetable.CloseOf(day).AddSeconds(-random.Next(600)) : random.Between(open, close);
        time = random.Chance(quotesAtMidnight ? 0.5 : 0.1) ? timetable.BarEndOf(time) : time;
        return timetable.Sessions is null && time == close && !quotesAtMidnight ? time.AddSeconds(-1) : time;
    }

    private void Walk(Security security, IEnumerable<DateTime> times)
    {
        var price = security.MayBeNegative ? 0.5 : security.Paper == Paper.Pair ? random.Between(0.5, 2) : random.Between(80, 200);
        var coming = new Queue<Declaration>(actions.Where(action => action.Symbol == security.Symbol));
        foreach (var time in times)
        {
            while (coming.TryPeek(out var action) && timetable.EveOf(action.Date) < time)
            {
                price = (price - action.Dividend + action.Roll) / coming.Dequeue().Split;
            }

            price = security.MayBeNegative ? Math.Round(2 * price + random.Between(-2, 2)) / 2 : price * random.Between(0.99, 1.01);
            (time <= Start ? History : Quotes).Add(new(time, security.Symbol, price));
        }
    }

    private void InventTickets()
    {
        var holdings = Enumerable.Range(0, 12).Select(_ => InventHolding()).ToList();
        var earliest = timetable.EveOf(days[0]).AddTicks(1);
        for (var count = random.Next(10, 80); count > 0; count--)
        {
            var time = random.Next(10) switch
            {
                0 => random.Between(earliest, Start),
                1 => timetable.CloseOf(random.Pick(days)),
                2 => timetable.EveOf(random.Pick(days)).AddTicks(1),
                3 when Quotes.Count > 0 => random.Pick(Quotes).Time,
                _ => random.Between(Start.AddHours(-12), End),
            };
            var holding = random.Pick(holdings);
            Send(holding with { Time = time, Quantity = random.Chance(0.15) ? 0 : holding.Quantity * random.Next(1, 6) }, IsCrowded ? time : EarlyOrLate(time));
        }

        if (busy is not null)
        {
            var day = random.Next(DaysOfHistory, days.Count);
            var (from, to) = (timetable.CloseOf(days[day]).AddDays(-1), timetable.CloseOf(days[day]));
            Send(new(earliest, BusyBook, busy.Symbol, 500), IsCrowded ? earliest : random.Between(from, to));
            foreach (var time in Enumerable.Range(0, 1100).Select(_ => random.Between(from, to)).Order())
            {
                Send(new(time, BusyBook, busy.Symbol, random.Next(-100, 100)), time);
            }
        }
    }

    /// <param name="sent">If it names its time.</param>
    private void Send(Deal deal, DateTime sent)
    {
        var near = (Quotes.FindLast(quote => quote.Symbol == deal.Symbol && quote.Time <= deal.Time)?.Price ?? 100) * random.Between(0.98, 1.02);
        deal = deal with { Author = Author.Topic, Price = random.Chance(0.5) ? near : null };
        var placed = deal.Book != BusyBook || Pace == Pace.Live ? MarketTimeBy(deal.Time) : null;
        Messages.Add(placed is { } time && random.Chance(0.5) ? new Ticket(time, deal with { Time = time }, NamesTime: false) : new Ticket(sent, deal, NamesTime: true));
    }

    // A merged trade keeps its price, so nothing is corrected that a busy position depends on.
    private void InventErrata()
    {
        var closes = Quotes.GroupBy(quote => (quote.Symbol, timetable.DayOf(quote.Time))).Select(day => day.Last());
        foreach (var close in closes.Where(close => !quotesAtMidnight && !IsCrowdedSymbol(close.Symbol) && busy?.Needs.Contains(close.Symbol) != true))
        {
            var date = timetable.DayOf(close.Time);
            if (timetable.CloseOf(date) - close.Time < TimeSpan.FromMinutes(15) && random.Chance(0.3))
            {
                Messages.Add(new Erratum(EarlyOrLate(close.Time), date, close, close.Price * random.Between(0.99, 1.01)));
            }
        }
    }

    private Setup InventSetup()
    {
        var configured = actions.FindAll(action => action.Symbol != "NEW" && random.Chance(0.2));
        foreach (var action in actions.Except(configured))
        {
            Declare(action with { Sent = EarlyOrLate(timetable.EveOf(action.Date)) });
        }

        // Two mistakes that a later configuration may put right: a symbol is left out, and a currency is forgotten.
        var securities = Setup.AllSecurities
            .Where(security => security.Symbol != "NEW" || busy == security || random.Chance(0.5))
            .Select(security => security.Symbol == "EURO" && random.Chance(0.3) ? security with { Times = [] } : security);
        var positions = Enumerable.Range(0, random.Next(12)).Select(_ => InventHolding()).DistinctBy(holding => (holding.Book, holding.Symbol));
        return new(timetable, [.. securities], [.. positions], configured);
    }

    private void Declare(Declaration action)
    {
        var mistake = action with { Sent = action.Sent.AddHours(-3), Split = action.Split == 1 ? 1 : 3, Dividend = 2 * action.Dividend, Roll = -action.Roll };
        var withdrawal = new Declaration(action.Sent.AddHours(-1), action.Symbol, action.Date);
        Messages.AddRange(random.Pick<Declaration[]>([action], [action], [action, action], [mistake, action], [mistake, withdrawal, action]));
    }
}
