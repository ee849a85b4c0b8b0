using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Forecasts;
using StreamRisk.Engine.Ledger;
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
                changes.MeasurePositions(book, book.HoldingsAt(Moment.Through(bar.Bar.End)).At(before), scenarios);
            }
        }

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
        models.ScheduleFits(immediate: false);
    }

    /// <summary>Closes a bar of a history, for the models alone.</summary>
    public void Remember(OpenBar bar)
    {
        Feed(day.Close(bar, market.Remember, output: null));
        revisions.Correct();
        market.Thin(bar.Bar.End, awaited: []);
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
