using StreamRisk.Contracts;
using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Marks;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Scoring;

namespace StreamRisk.Engine.Forecasts;

/// <summary>Reads the books as they stand now, at the latest prices.</summary>
internal sealed class LiveView
{
    private readonly Scorer scorer;
    private readonly LimitWatch limits;
    private readonly Lazy<Func<Period, Period>> soFar;

    /// <param name="soFar">Takes a scoring period through the open bar.</param>
    public LiveView(Picture picture, Lazy<Func<Period, Period>> soFar, Scorer scorer, LimitWatch limits)
    {
        Picture = picture;
        this.soFar = soFar;
        this.scorer = scorer;
        this.limits = limits;
    }

    public Picture Picture { get; }

    public Assessment Assessment => Picture.Assessment;

    /// <param name="warnings">Receives the warning of a loss beyond the VaR.</param>
    public Reading Read(Book book, Forecast forecast, IEngineOutput? warnings = null) =>
        Picture.Read(book, forecast with { LossBeyondVar = scorer.LossBeyondVar(book, period => soFar.Value(period), forecast.AsOf, warnings) }, limits);
}

/// <summary>Makes a <see cref="LiveView"/> of the present.</summary>
internal sealed class LiveViews(BarQueue bars, Market market, Instruments instruments, PositionLedger ledger, Assessor assessor, Scorer scorer, LimitWatch limits)
{
    public DateTime Present => ledger.Present;

    public LiveView Now()
    {
        // Behind a later bar, the trades of that bar have prices that these have not seen.
        var open = bars.Shown;
        var trades = bars.Count > open.Count ? open[^1].Bar.End : ledger.Present;
        var picture = assessor.Latest(open, Moment.Through(ledger.Shown), Moment.Through(trades));
        return new(picture, new(() => ThroughOpenBar(picture)), scorer, limits);
    }

    // Only the oldest open bar has a forecast that it will be scored against.
    private Func<Period, Period> ThroughOpenBar(Picture picture)
    {
        if (bars.First is not { } open)
        {
            return period => period;
        }

        var progress = new BarProgress(instruments, market.Closed!.Last.End, ReferenceEquals(open, picture.Open) ? picture.Assessment.Valuation : instruments.At(open.Latest));
        var seen = market.Preview(open);
        return period => period.After(progress, seen, instruments.Listings);
    }
}
