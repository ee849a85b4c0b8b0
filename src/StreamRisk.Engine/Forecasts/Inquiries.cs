using StreamRisk.Contracts;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Forecasts;

/// <summary>Answers questions about a book as it stands now. It changes nothing.</summary>
internal sealed class Inquiries(Market market, LiveViews views)
{
    /// <param name="trades">Changes of positions in symbols of the universe: of quantity or, in a rebalanced book, of money.</param>
    public (Forecast Before, Forecast After) WhatIf(Book book, IReadOnlyDictionary<string, double> trades)
    {
        var view = views.Now();
        var ordered = trades.Select(trade => (Symbol: market.Symbols[trade.Key], Amount: trade.Value)).OrderBy(trade => trade.Symbol).ToList();
        Holding SizeOf(int symbol, double amount) =>
            book.Account.Rebalanced ? new(0, amount) : new(amount / market.Factors[symbol].Adjustments.SharesAt(view.Assessment.Moment.Time), 0);

        var traded = new Holdings([.. ordered.Select(trade => trade.Symbol)], [.. ordered.Select(trade => SizeOf(trade.Symbol, trade.Amount))], []);
        var before = view.Assessment.Of(book, ForecastKinds.Live, "before");
        var after = view.Assessment.Of(book, traded, "after");
        return (view.Read(book, before.Forecast).Forecast, view.Read(book, after.Forecast).Forecast);
    }

    /// <summary>The book's forecast, with the incremental risk of each position.</summary>
    public Forecast Attribute(Book book)
    {
        var view = views.Now();
        return view.Read(book, view.Assessment.WithIncrements(view.Assessment.Of(book, ForecastKinds.Live, "attribution"))).Forecast;
    }

    /// <summary>What the book holds, and the prices at which its forecast values that.</summary>
    public (Holdings Holdings, Valuation Prices) Positions(Book book)
    {
        var assessment = views.Now().Assessment;
        return (book.HoldingsAt(assessment.Moment), assessment.Valuation);
    }

    public StressResult Stress(StressTest test, Book book)
    {
        var assessment = views.Now().Assessment;
        return assessment.Stress(assessment.Drawing.Stresses.Prepare(test, assessment.Valuation), book);
    }
}
