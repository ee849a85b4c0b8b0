namespace StreamRisk.Engine.Tests.Ledger;

/// <summary>
/// Keeps books as docs/books.md describes them, in cash and units. He knows no returns, forgets nothing, reads every fact in the
/// order of its time, and shares no code with the engine.
/// </summary>
internal sealed class Accountant(IReadOnlyDictionary<string, Listing> listings, IReadOnlySet<string> rebalancedBooks)
{
    private readonly Dictionary<string, double> prices = [];
    private readonly HashSet<string> closed = [];
    private readonly Dictionary<(string Book, string Symbol), Page> pages = [];

    public static IEnumerable<Fact> InOrder(IEnumerable<Fact> facts) => facts.OrderBy(fact => fact.Time).ThenBy(fact => fact.Rank);

    /// <summary>With the books below it. Null while a position has no price.</summary>
    public double? Value(string book)
    {
        var held = Under(book).Where(page => page.Quantity != 0).ToList();
        return held.TrueForAll(page => page.Listing.Needs.All(prices.ContainsKey)) ? held.Sum(Value) : null;
    }

    /// <summary>Since <see cref="RuleOff"/>, with the books below it.</summary>
    public double Profit(string book) => Under(book).Where(page => page.IsOpen).Sum(Wealth);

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
            case Print print:
                prices[print.Symbol] = print.Price;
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
        }
    }

    private void CloseBar()
    {
        closed.UnionWith(prices.Keys);
        foreach (var page in pages.Values.Where(page => page.Listing.Needs.All(closed.Contains)))
        {
            if (!page.IsOpen)
            {
                page.IsOpen = true;
                page.Units = UnitsWanted(page);
                RuleOff(page);
            }

            Buy(page, UnitsWanted(page) - page.Units, prices[page.Listing.Symbol]);
        }
    }

    private void Trade(Deal deal)
    {
        if (!pages.TryGetValue((deal.Book, deal.Symbol), out var page))
        {
            page = pages[(deal.Book, deal.Symbol)] = new(deal.Book, listings[deal.Symbol], rebalancedBooks.Contains(deal.Book));
            page.IsOpen = page.Listing.Needs.All(closed.Contains);
        }

        page.Quantity = deal.Quantity;
        if (page.IsOpen)
        {
            Buy(page, UnitsWanted(page) - page.Units, deal.Price ?? prices[deal.Symbol]);
        }
    }

    private void GoEx(ExDate exDate)
    {
        if (prices.TryGetValue(exDate.Symbol, out var price))
        {
            prices[exDate.Symbol] = (price - exDate.Dividend + exDate.Roll) / exDate.Split;
        }

        foreach (var page in pages.Values.Where(page => page.Listing.Symbol == exDate.Symbol))
        {
            page.ForeignCash += page.Units * page.Listing.Multiplier * (exDate.Dividend - exDate.Roll);
            page.Units *= exDate.Split;
            page.Quantity *= page.InMoney ? 1 : exDate.Split;
        }
    }

    private void Buy(Page page, double units, double price)
    {
        var cost = units * page.Listing.Multiplier * price;
        page.Units += units;
        if (page.Listing.Paper == Paper.Share)
        {
            page.HomeCash -= cost * Rate(page.Listing);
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
        Buy(page, units, prices[page.Listing.Symbol]);
    }

    private double UnitsWanted(Page page) => page.InMoney ? page.Quantity / Worth(page.Listing) : page.Quantity;

    private double Value(Page page) =>
        page.Listing.Paper == Paper.Future ? 0 : (page.IsOpen ? page.Units : UnitsWanted(page)) * Worth(page.Listing);

    private double Wealth(Page page) => page.Units * Worth(page.Listing) + page.ForeignCash * Rate(page.Listing) + page.HomeCash;

    private double Worth(Listing listing) => listing.Multiplier * prices[listing.Symbol] * Rate(listing);

    private double Rate(Listing listing) =>
        listing.Times.Aggregate(1.0, (rate, symbol) => rate * prices[symbol]) / listing.Over.Aggregate(1.0, (rate, symbol) => rate * prices[symbol]);

    private IEnumerable<Page> Under(string book) => pages.Values.Where(page => $"{page.Book}/".StartsWith($"{book}/", StringComparison.Ordinal));

    /// <summary>One book's dealings in one symbol.</summary>
    private sealed record Page(string Book, Listing Listing, bool InMoney)
    {
        /// <summary>The position as it was last stated, in today's shares or in money.</summary>
        public double Quantity { get; set; }

        /// <summary>False until the symbol, and each rate that converts it, has had a close.</summary>
        public bool IsOpen { get; set; }

        public double Units { get; set; }

        public double HomeCash { get; set; }

        public double ForeignCash { get; set; }
    }
}
