using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Forecasts;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Marks;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Scoring;

namespace StreamRisk.Engine;

/// <summary>What the close of a bar does to the factors, the models and the scores.</summary>
internal sealed class BarCloser(
    Market market, Instruments instruments, ModelSet models, Scorer scorer, RiskChanges changes, Revisions revisions, DayStepper day)
{
    public void Close(OpenBar bar, IReadOnlyList<Book> books, IEngineOutput output)
    {
        var start = market.Closed?.Last.End;
        if (start is { } close && models.Main.AtClose[0] is { } scenarios)
        {
            var before = instruments.At(close);
            foreach (var book in books)
            {
                changes.MeasurePositions(book, book.HoldingsAt(Moment.Through(bar.Bar.End)), before, scenarios);
            }
        }

        TakeQuotes(bar);
        var seen = day.Close(bar, market.Close, output);
        foreach (var (symbol, _) in market.Factors.Index().Where(each => bar.Has(each.Index) && each.Item.Tape.At(bar.Bar.End)?.Price != bar.Prices[each.Index]))
        {
            revisions.Reprice(symbol, bar.TimeOf(symbol));
        }

        Feed(seen);
        if (start is not null)
        {
            var progress = new BarProgress(instruments, start.Value, instruments.At(bar.Bar.End));
            scorer.Close(books, period => period.After(progress, seen, instruments.Listings), bar.Bar.End, output);
        }

        revisions.Correct();
        instruments.Derived.NoteOpenings(instruments.At(bar.Bar.End));
        models.ScheduleFits(immediate: false);
    }

    /// <summary>Closes a bar of a history, for the models alone.</summary>
    /// <param name="quotes">Of options, within the bar.</param>
    public void Remember(OpenBar bar, IEnumerable<OptionQuote> quotes)
    {
        // A history's tapes have only its closes, so each option's last quote is read beside those.
        var last = quotes.GroupBy(quote => quote.Symbol).Select(ofOption => ofOption.Last() with { Time = bar.Latest }).ToList();
        foreach (var (symbol, factor) in market.Factors.Index().Where(each => last.Count > 0 && bar.Has(each.Index)))
        {
            factor.Tape.Put(new(bar.TimeOf(symbol), bar.Prices[symbol]));
        }

        last.ForEach(quote => instruments.Derived.Quotes.Put(quote));
        TakeQuotes(bar);
        Feed(day.Close(bar, market.Remember, output: null));
        revisions.Correct();
        market.Thin(bar.Bar.End, awaited: []);
        instruments.Derived.Quotes.Thin(bar.Bar.End, awaited: []);
        instruments.Derived.Quotes.BeginDay(market.Closed!.DayStart);
    }

    private void TakeQuotes(OpenBar bar)
    {
        instruments.Time.NoteClosed(bar);
        instruments.Derived.Quotes.Close(bar);
    }

    // The very first bar has prices but no moves, and is no part of the models' window.
    private void Feed(Observation seen)
    {
        if (market.Closed!.Previous is not null)
        {
            models.Amend(market.TakeAmendments(unseen: 1));
            models.Observe(seen);
        }
    }
}
