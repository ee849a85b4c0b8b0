using StreamRisk.Contracts;
using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Messages;

namespace StreamRisk.Engine.Forecasts;

/// <summary>Holds a book and its parents to their limits on risk as of each change of positions, however short-lived, in the order of their times.</summary>
internal sealed class ChangeWatch(string universe, Market market, PositionLedger ledger, BookTree books, Assessor assessor, LimitWatch limits)
{
    /// <summary>Before a bar closes. Its own forecast sees to the changes that were dated at its very end.</summary>
    public void CheckBefore(OpenBar closing, IEngineOutput output)
    {
        while (ledger.TakeUnchecked(closing.Bar.End) is { } entry)
        {
            if (entry.Change.Placement != Placement.Given || entry.Change.At.Time < closing.Bar.End)
            {
                Check(entry, closing, output);
            }
        }
    }

    /// <summary>Before a step of the day is taken.</summary>
    public void CheckThrough(DateTime time, OpenBar? open, IEngineOutput output)
    {
        while (ledger.TakeUnchecked(time) is { } entry)
        {
            Check(entry, open, output);
        }
    }

    /// <summary>When no bar can close.</summary>
    public void CheckPresent(OpenBar? open, IEngineOutput output) => CheckThrough(ledger.Shown, open, output);

    private void Check(Entry entry, OpenBar? open, IEngineOutput output)
    {
        // Changes that name one time are one event, such as the two legs of a hedge.
        var moment = entry.Change.Placement == Placement.Given ? Moment.Through(entry.Change.At.Time) : entry.Change.At;
        var isToday = market.Closed is { } closed && (moment.Time >= closed.Last.End || (moment.Time > closed.DayStart && !market.InHistory));
        var picture = new Lazy<Picture>(() => assessor.AsOf(open, moment));
        foreach (var book in books.Of(entry.Account).AndAncestors())
        {
            var isPast = !isToday || moment.Time < market.Closed!.Last.End || moment < book.LastChecked;
            book.AwaitsCheck |= isPast;
            book.LastChecked = moment > book.LastChecked ? moment : book.LastChecked;
            if (isToday && book.Limits.BoundsRisk && limits.Crosses(book, picture.Value.Assessment.Glance(book)))
            {
                var id = FactId.Of(ForecastKinds.Live, universe, book.Name, entry.Account.Book, entry.Line.Symbol, entry.Change.At.Written, entry.Change.At.Offset);
                var reading = picture.Value.Read(book, picture.Value.Assessment.Of(book, ForecastKinds.Live, id).Forecast, limits);
                var evidence = new WithEvidence(reading.Forecast, output);
                if (isPast || picture.Value.Lags)
                {
                    limits.CheckPastRisk(reading, evidence);
                }
                else
                {
                    limits.CheckRisk(reading, evidence);
                }

                book.AwaitsCheck = true;
            }
        }
    }

    /// <summary>Publishes a forecast before the first breach event that rests on it.</summary>
    private sealed class WithEvidence(Forecast evidence, IEngineOutput output) : IEngineOutput
    {
        private bool published;

        public void Breach(Breach breach)
        {
            if (!published)
            {
                published = true;
                output.Forecast(evidence);
            }

            output.Breach(breach);
        }
    }
}
