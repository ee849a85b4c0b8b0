using StreamRisk.Contracts;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Marks;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Forecasts;

/// <summary>Answers questions about a book as it stands now. It changes nothing.</summary>
internal sealed class Inquiries(Market market, Instruments instruments, LiveViews views)
{
    /// <param name="trades">Changes of positions in what the universe knows: of quantity or, in a rebalanced book, of money.</param>
    public (Forecast Before, Forecast After) WhatIf(Book book, IReadOnlyDictionary<string, double> trades)
    {
        var borrowed = new List<int>();
        try
        {
            return WhatIf(book, [.. trades.Select(trade => (Find(trade.Key) ?? Borrow(trade.Key, borrowed), trade.Value))]);
        }
        finally
        {
            borrowed.ForEach(instruments.Derived.Remove);
        }
    }

    /// <summary>The book's forecast, with the incremental risk and the Greeks of each position.</summary>
    public Forecast Attribute(Book book)
    {
        var view = views.Now();
        return view.Read(book, view.Assessment.WithDetails(view.Assessment.Of(book, ForecastKinds.Live, "attribution"))).Forecast;
    }

    /// <summary>What the book holds, and the prices at which its forecast values that.</summary>
    public (Holdings Holdings, Valuation Prices) Positions(Book book)
    {
        var assessment = views.Now().Assessment;
        return (book.HoldingsAt(assessment.Moment), assessment.Valuation);
    }

    public ShockGrid Grid(Book book) => new(views.Now().Assessment, book);

    public StressResult Stress(StressTest test, Book book)
    {
        var assessment = views.Now().Assessment;
        return assessment.Stress(assessment.Drawing.Stresses.Prepare(test, assessment.Valuation), book);
    }

    private (Forecast Before, Forecast After) WhatIf(Book book, List<(int Symbol, double Amount)> trades)
    {
        var view = views.Now();
        double SharesOf(int symbol) => instruments.IsDerived(symbol) ? 1 : market.Factors[symbol].Adjustments.SharesAt(view.Assessment.Moment.Time);
        Holding SizeOf(int symbol, double amount) => book.Account.Rebalanced ? new(0, amount) : new(amount / SharesOf(symbol), 0);

        var ordered = trades.GroupBy(trade => trade.Symbol, (symbol, same) => (Symbol: symbol, Amount: same.Sum(trade => trade.Amount))).OrderBy(trade => trade.Symbol).ToList();
        var traded = new Holdings([.. ordered.Select(trade => trade.Symbol)], [.. ordered.Select(trade => SizeOf(trade.Symbol, trade.Amount))], []);
        var before = view.Assessment.Of(book, ForecastKinds.Live, "before");
        var after = view.Assessment.Of(book, traded, "after");
        return (view.Read(book, before.Forecast).Forecast, view.Read(book, after.Forecast).Forecast);
    }

    private int? Find(string name) => market.Symbols.TryGetValue(name, out var symbol) ? symbol : instruments.Derived.Find(name);

    /// <summary>Lists an option or a bond that nobody holds, for as long as the question takes.</summary>
    private int Borrow(string name, List<int> borrowed)
    {
        borrowed.Add(instruments.Derived.Add(name, views.Present) ?? throw new ArgumentException($"{name} cannot be priced. {instruments.Derived.WhyUnlisted(name)}"));
        return borrowed[^1];
    }
}
