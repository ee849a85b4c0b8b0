using StreamRisk.Contracts;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Messages;

namespace StreamRisk.Engine.Forecasts;

/// <summary>What a refresh holds the books to their limits on.</summary>
internal enum Watching
{
    /// <summary>The latest prices.</summary>
    Prices,

    /// <summary>The last close alone: in a fast replay, which prices a refresh happens to see is chance.</summary>
    Closes,
}

/// <summary>Publishes forecasts between closes.</summary>
internal sealed class LiveForecaster(string universe, LiveViews views, Assessor assessor, LimitWatch limits, BookGuard guard)
{
    private readonly Dictionary<string, Published> published = [];

    /// <summary>The time of the latest prices that it has shown.</summary>
    public DateTime ShownThrough { get; private set; }

    /// <summary>The bar forecasts just made stand for the books as they were at the close, unless later prices have been shown.</summary>
    public void BarPublished(IEnumerable<(Book Book, Assessed Assessed)> forecasts)
    {
        published.Clear();
        foreach (var (book, assessed) in forecasts.Where(each => each.Assessed.Forecast.AsOf >= ShownThrough))
        {
            var forecast = assessed.Forecast;
            published[book.Name] = new(
                assessed.Holdings, assessed.Priced, forecast.Value, forecast.DayPnl, forecast.StaleSymbols.Count, forecast.Pending ?? [], Drawing: 0, Watching.Prices);
        }
    }

    /// <summary>The scenarios have changed, so no published forecast stands.</summary>
    public void Outdate() => published.Clear();

    /// <summary>Another forecast of the book has gone out since.</summary>
    public void Outdate(Book book) => published.Remove(book.Name);

    /// <summary>Publishes a forecast for each book whose prices, positions or scenarios have moved.</summary>
    /// <param name="stamp">Makes the ids new.</param>
    public void Refresh(IReadOnlyList<Book> books, DateTime stamp, Watching watching, IEngineOutput output)
    {
        var view = views.Now();
        ShownThrough = view.Picture.Open?.Latest ?? default;
        var close = new Lazy<Picture?>(() => assessor.CloseWith(view.Assessment.Moment));
        foreach (var book in books.Where(book => HasMoved(book, view, watching)))
        {
            var blank = view.Assessment.Blank(book, ForecastKinds.Live, FactId.Of(ForecastKinds.Live, universe, book.Name, stamp));
            var made = guard.Publish(book, blank, () => Read(book, view, blank.Id, watching == Watching.Prices ? output : null), output);
            var isChecked = watching == Watching.Prices || (book.AwaitsCheck && view.Picture.Open is null);
            if (isChecked)
            {
                guard.Check(blank, made.Failure, output);
            }

            if (made.Reading is { } ahead && isChecked && view.Picture.Lags)
            {
                limits.CheckAhead(ahead, output);
            }
            else if (made.Reading is { } reading && isChecked)
            {
                limits.CheckRisk(reading, output);
                limits.CheckLosses(reading, output);
            }
            else if (made.Reading is not null && book is { AwaitsCheck: true, Limits.BoundsRisk: true } && close.Value is { } picture)
            {
                limits.CheckPastRisk(picture.Read(book, picture.Assessment.Of(book, ForecastKinds.Live, blank.Id).Forecast, limits), output);
            }

            book.AwaitsCheck = false;
        }
    }

    private static (Assessed Assessed, Reading Reading) Read(Book book, LiveView view, string id, IEngineOutput? warnings)
    {
        var assessed = view.Assessment.Of(book, ForecastKinds.Live, id);
        return (assessed, view.Read(book, assessed.Forecast, warnings));
    }

    /// <summary>If so, the book is taken to be published as it is now.</summary>
    private bool HasMoved(Book book, LiveView view, Watching watching)
    {
        var holdings = book.HoldingsAt(view.Assessment.Moment);
        var priced = holdings.At(view.Assessment.Valuation);
        var stale = view.Assessment.Stale(holdings).Count();
        var pending = view.Assessment.Pending.Of(priced) ?? [];
        var day = view.Picture.Statement.Of(book).Day.Amount;
        var now = new Published(holdings, priced, view.Assessment.ValueOf(holdings, priced), day, stale, pending, view.Assessment.Drawing.Number, watching);
        if (!book.AwaitsCheck && published.GetValueOrDefault(book.Name)?.Covers(now) == true)
        {
            return false;
        }

        published[book.Name] = now;
        return true;
    }

    private sealed record Published(
        Holdings Holdings, Exposures Exposures, double? Value, double? DayPnl, int Stale, IReadOnlyList<PendingJump> Pending, long Drawing, Watching Watching)
    {
        public bool Covers(Published now) => ReferenceEquals(Holdings, now.Holdings) && Exposures.SameAs(now.Exposures)
            && Value == now.Value && DayPnl == now.DayPnl && Stale == now.Stale && Pending.SequenceEqual(now.Pending) && Drawing == now.Drawing
            && (Watching == Watching.Prices || now.Watching == Watching.Closes);
    }
}
