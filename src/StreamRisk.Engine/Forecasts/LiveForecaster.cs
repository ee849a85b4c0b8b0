using StreamRisk.Contracts;
using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Forecasts;

/// <summary>Answers between closes, on the standing scenarios at the latest prices: live forecasts, what-ifs and stress tests.</summary>
internal sealed class LiveForecaster(UniverseParts parts)
{
    private readonly Dictionary<Book, (Holdings Holdings, Exposures Exposures, double Move, bool Checked)> published = [];

    /// <summary>The bar forecasts just made stand for the books as they are.</summary>
    public void BarPublished()
    {
        foreach (var book in parts.Books.All)
        {
            published[book] = (book.Holdings, book.Ledger.Held!, 0, true);
        }
    }

    /// <summary>Publishes a forecast for each book whose prices or positions have moved.</summary>
    /// <param name="stamp">Makes the ids new.</param>
    /// <param name="watchPrices">Whether a move in prices may open a breach. A change of positions always may.</param>
    public void Refresh(DateTime stamp, bool watchPrices, IEngineOutput output)
    {
        var view = new View(parts);
        foreach (var book in parts.Books.All)
        {
            var known = published.TryGetValue(book, out var last);
            var changed = !known || !ReferenceEquals(last.Holdings, book.Holdings);
            var exposures = book.Holdings.At(view.Assessment.Valuation.UnitValues);

            // A rebalanced book's exposures stand still when prices move, but its P&L does not.
            var move = exposures.Pnl(view.Assessment.Valuation.Returns);
            if (!changed && exposures.SameAs(last.Exposures) && move == last.Move && (last.Checked || !watchPrices))
            {
                continue;
            }

            published[book] = (book.Holdings, exposures, move, watchPrices);
            var assessed = view.Assessment.Of(book, ForecastKinds.Live, FactId.Of(ForecastKinds.Live, parts.Settings.Name, book.Name, stamp));
            var reading = view.Read(book, assessed.Forecast, watchPrices ? output : null);
            output.Forecast(reading.Forecast);
            if (watchPrices || book.Ledger.Unchecked)
            {
                book.Ledger = book.Ledger with { Unchecked = false };
                parts.Limits.Check(reading, losses: watchPrices && view.Open is not null, output);
            }
        }
    }

    /// <param name="trades">Changes of quantity, in symbols of the universe.</param>
    public (Forecast Before, Forecast After) WhatIf(Book book, IReadOnlyDictionary<string, double> trades)
    {
        var view = new View(parts);
        var traded = book.With(trades.ToDictionary(trade => trade.Key, trade => trade.Value / view.SplitSinceClose(trade.Key)));
        Forecast Answer(string side, (Holdings, Holdings)? holdings) =>
            view.Read(book, view.Assessment.Of(book, ForecastKinds.Live, side, holdings).Forecast, null).Forecast;
        return (Answer("before", null), Answer("after", traded));
    }

    /// <summary>The book's forecast now, with the incremental risk of each position.</summary>
    public Forecast Attribute(Book book)
    {
        var view = new View(parts);
        return view.Read(book, view.Assessment.WithIncrements(view.Assessment.Of(book, ForecastKinds.Live, "attribution")), null).Forecast;
    }

    public StressResult Stress(StressTest test, Book book) => parts.Stresses.Prepare(test).Apply(book.Holdings.At(parts.Market.Value(parts.Bars.First).UnitValues));

    /// <summary>The universe at this moment.</summary>
    private sealed class View
    {
        private readonly UniverseParts parts;
        private readonly Accounts accounts;
        private readonly double[] periodGrowth;

        public View(UniverseParts parts)
        {
            (this.parts, Open) = (parts, parts.Bars.First);
            Assessment = parts.Assess(Open);
            accounts = parts.Accounts(Assessment.Valuation, Open);
            periodGrowth = parts.Scorer.OpenGrowth(Assessment.Valuation);
        }

        public OpenBar? Open { get; }

        public Assessment Assessment { get; }

        public double SplitSinceClose(string name) =>
            parts.Market.Symbols[name] is var symbol && Open?.Has(symbol) == true ? parts.Market.Actions.Before(symbol, Open.TimeOf(symbol)).Split : 1;

        /// <param name="warnings">Receives the warning of a loss beyond the VaR.</param>
        public Reading Read(Book book, Forecast forecast, IEngineOutput? warnings)
        {
            var ledger = accounts.Of(book);
            var beyond = parts.Scorer.LossBeyondVar(book, periodGrowth, forecast.AsOf, warnings);
            var reading = new Reading(forecast with { Pnl = ledger.Bar ?? ledger.Actual, DayPnl = ledger.Day, LossBeyondVar = beyond }, book.Limits, ledger);
            return reading with { Forecast = reading.Forecast with { Limits = parts.Limits.Use(reading) } };
        }
    }
}
