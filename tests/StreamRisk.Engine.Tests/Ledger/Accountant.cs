namespace StreamRisk.Engine.Tests.Ledger;

/// <summary>
/// Keeps books as docs/books.md describes them, in cash and units. He knows no returns, forgets nothing, reads every fact in the
/// order of its time, and shares no code with the engine.
/// </summary>
internal sealed class Accountant(IReadOnlyDictionary<string, Security> securities, IReadOnlySet<string> rebalancedBooks)
{
    private readonly Dictionary<string, double> prices = [];

    /// <summary>For each unit, the dividends less the rolls that are still in a symbol's last price.</summary>
    private readonly Dictionary<string, double> due = [];

    private readonly HashSet<string> quoted = [];
    private readonly HashSet<string> closed = [];
    private readonly Dictionary<(string Book, string Symbol), Page> pages = [];

    public static IEnumerable<Fact> InOrder(IEnumerable<Fact> facts) => facts.OrderBy(fact => fact.Time).ThenBy(fact => fact.Rank);

    /// <summary>With the books below it. Null while a position has no price.</summary>
    public double? Value(string book)
    {
        var held = Under(book).Where(page => page.Quantity != 0).ToList();
        return held.TrueForAll(page => page.Security.Needs.All(prices.ContainsKey)) ? held.Sum(Value) : null;
    }

    /// <summary>Since <see cref="RuleOff()"/>, with the books below it.</summary>
    public double Profit(string book) => Under(book).Where(page => page.IsOpen).Sum(Wealth);

    /// <summary>Whether it holds something that has had no close, and so earns nothing.</summary>
    public bool LeavesOut(string book) => Under(book).Any(page => page is { IsOpen: false, Quantity: not 0 });

    /// <summary>Pays out all gains, so that each page's wealth is nil.</summary>
    public void RuleOff()
    {
        foreach (var page in pages.Values.Where(page => page.IsOpen))
        {
            RuleOff(page);
        }
    }

    public void Read(Fact fact)
    {
        switch (fact)
        {
            case Quote quote:
                Mark(quote);
                break;
            case Bell:
                CloseBar();
                break;
            case Deal deal:
                Trade(deal);
                break;
            case ExDate exDate:
                GoEx(exDate);
                break;
            case Discontinuity:
                BeginAnew();
                break;
        }
    }

    private void Mark(Quote quote)
    {
        prices[quote.Symbol] = quote.Price;
        quoted.Add(quote.Symbol);
        if (due.Remove(quote.Symbol, out var cash))
        {
            foreach (var page in Of(quote.Symbol))
            {
                page.ForeignCash += page.Units * page.Security.Multiplier * cash;
            }
        }
    }

    private void CloseBar()
    {
        closed.UnionWith(quoted);
        foreach (var page in pages.Values.Where(page => (page.InMoney || !page.IsOpen) && page.Security.Needs.All(closed.Contains)))
        {
            var profit = page.IsOpen ? Wealth(page) : 0;
            page.IsOpen = true;
            page.Units = UnitsAt(page, prices[page.Security.Symbol]);
            RuleOff(page);
            page.HomeCash += profit;
        }
    }

    private void Trade(Deal deal)
    {
        if (!pages.TryGetValue((deal.Book, deal.Symbol), out var page))
        {
            page = pages[(deal.Book, deal.Symbol)] = new(deal.Book, securities[deal.Symbol], rebalancedBooks.Contains(deal.Book));
            page.IsOpen = page.Security.Needs.All(closed.Contains);
        }

        if (deal.Author == Author.Removal && page.Author == Author.Topic)
        {
            return;
        }

        var changes = deal.Quantity != page.Quantity;
        page.Quantity = deal.Quantity;
        page.Author = deal.Author;
        if (page.IsOpen && changes)
        {
            var price = deal.Price ?? prices[deal.Symbol];
            var units = UnitsAt(page, price) - page.Units;
            Buy(page, units, price);

            // A price that is named is without what is due, so these units will not get it.
            page.ForeignCash -= deal.Price is null ? 0 : units * page.Security.Multiplier * due.GetValueOrDefault(deal.Symbol);
        }
    }

    private void GoEx(ExDate exDate)
    {
        if (prices.TryGetValue(exDate.Symbol, out var price))
        {
            prices[exDate.Symbol] = price / exDate.Split;
            due[exDate.Symbol] = (due.GetValueOrDefault(exDate.Symbol) + exDate.Dividend - exDate.Roll) / exDate.Split;
        }

        foreach (var page in Of(exDate.Symbol))
        {
            page.Units *= exDate.Split;
            page.Quantity *= page.InMoney ? 1 : exDate.Split;
        }
    }

    private void BeginAnew()
    {
        quoted.Clear();
        closed.Clear();
        foreach (var page in pages.Values)
        {
            page.IsOpen = false;
        }
    }

    private void Buy(Page page, double units, double price)
    {
        var cost = units * page.Security.Multiplier * price;
        page.Units += units;
        if (page.Security.Paper == Paper.Share)
        {
            page.HomeCash -= cost * Rate(page.Security);
        }
        else
        {
            page.ForeignCash -= cost;
        }
    }

    private void RuleOff(Page page)
    {
        var units = page.Units;
        page.Units = page.HomeCash = page.ForeignCash = 0;
        Buy(page, units, prices[page.Security.Symbol]);
    }

    private double UnitsAt(Page page, double price) => page.InMoney ? page.Quantity / (page.Security.Multiplier * price * Rate(page.Security)) : page.Quantity;

    private double Value(Page page) => page.Security.Paper == Paper.Future ? 0 : page.InMoney ? page.Quantity : page.Quantity * Worth(page.Security);

    private double Wealth(Page page) => page.Units * Worth(page.Security) + page.ForeignCash * Rate(page.Security) + page.HomeCash;

    private double Worth(Security security) => security.Multiplier * prices[security.Symbol] * Rate(security);

    private double Rate(Security security) =>
        security.Times.Aggregate(1.0, (rate, symbol) => rate * prices[symbol]) / security.Over.Aggregate(1.0, (rate, symbol) => rate * prices[symbol]);

    private IEnumerable<Page> Of(string symbol) => pages.Values.Where(page => page.Security.Symbol == symbol);

    private IEnumerable<Page> Under(string book) => pages.Values.Where(page => $"{page.Book}/".StartsWith($"{book}/", StringComparison.Ordinal));

    /// <summary>One book's dealings in one symbol.</summary>
    private sealed record Page(string Book, Security Security, bool InMoney)
    {
        /// <summary>The position as it was last stated, in today's shares or in money.</summary>
        public double Quantity { get; set; }

        public Author Author { get; set; }

        /// <summary>False until the symbol, and each rate that converts it, has had a close.</summary>
        public bool IsOpen { get; set; }

        public double Units { get; set; }

        public double HomeCash { get; set; }

        public double ForeignCash { get; set; }
    }
}
