using StreamRisk.Contracts;
using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Marks;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Forecasts;

/// <summary>The books' risk and P&amp;L at one set of prices.</summary>
/// <param name="Open">The bar whose prices these are, unless they are the last close's.</param>
internal sealed record Picture(Assessment Assessment, Statement Statement, OpenBar? Open)
{
    /// <summary>It must clear no breach: its scenarios may not have seen all of a jump in its prices, or an earlier bar has yet to have its say.</summary>
    public bool Lags { get; init; }

    /// <summary>Puts a book's P&amp;L and limits beside its risk.</summary>
    public Reading Read(Book book, Forecast forecast, LimitWatch limits)
    {
        var earned = Statement.Of(book);
        var reading = new Reading(book, forecast with { Pnl = earned.Held.Amount, DayPnl = earned.Day.Amount }, Statement);
        return limits.Use(reading) is { } uses ? reading with { Forecast = reading.Forecast with { Limits = uses } } : reading;
    }
}

/// <summary>Pictures the books on the main model's scenarios.</summary>
internal sealed class Assessor(UniverseSettings settings, Market market, Instruments instruments, ModelRun model, Drawings drawings)
{
    /// <summary>At the last close, with the positions of that time.</summary>
    public Picture AtClose()
    {
        var end = Moment.Through(market.Closed!.Last.End);
        return Take(drawings.AtClose, open: [], end.Time, holdings: end, trades: end, market.WasStaleAtClose, pending => pending.At(end.Time));
    }

    /// <summary>At the last close, with the positions of another moment. Null before the first close.</summary>
    public Picture? CloseWith(Moment holdings) => market.Closed is null ? null : AsOf(open: null, holdings);

    /// <summary>At the latest prices of these open bars or, without any, at the last close.</summary>
    /// <param name="trades">The last change that counts in the P&amp;L.</param>
    public Picture Latest(IReadOnlyList<OpenBar> open, Moment holdings, Moment trades)
    {
        if (open is not [.., var last])
        {
            return Take(drawings.AtClose, open, market.Closed!.Last.End, holdings, trades, factor => market.IsStale(factor, open: null), pending => pending.Latest);
        }

        bool IsStale(int factor) => open.All(bar => market.IsStale(factor, bar));
        return Take(drawings.At(last.Bar, last.Latest), open, last.Latest, holdings, trades, IsStale, pending => pending.Latest) with { Lags = open.Count > 1 };
    }

    /// <summary>At the step that has just been taken, with the positions of that time.</summary>
    public Picture AtStep(OpenBar open, DateTime end) =>
        Take(drawings.AtStep(), [open], end, Moment.Through(end), Moment.Through(end), StalenessIn(open), _ => null);

    /// <summary>As of a change of positions, at the prices of its time as far as the oldest open bar has them.</summary>
    public Picture AsOf(OpenBar? open, Moment change)
    {
        var close = market.Closed!.Last.End;
        if (open is null || change.Time <= close)
        {
            return Take(drawings.AtClose, open: [], close, change, Later(change, Moment.Through(close)), market.WasStaleAtClose, _ => null);
        }

        // All the changes of one second share a drawing, or a burst of them in a crash would each cost a bar.
        var time = change.Time < open.Latest ? change.Time : open.Latest;
        var drawing = drawings.At(open.Bar, time.AddTicks(-(time.Ticks % TimeSpan.TicksPerSecond)));
        return Take(drawing, [open], time, change, change, StalenessIn(open), _ => null) with { Lags = drawings.IsAhead(open.Bar, time) };
    }

    private static Moment Later(Moment one, Moment other) => one > other ? one : other;

    private Func<int, bool> StalenessIn(OpenBar open) => factor => market.IsStale(factor, open);

    private Picture Take(
        Drawing drawing, IReadOnlyList<OpenBar> open, DateTime time, Moment holdings, Moment trades, Func<int, bool> staleness, Func<PendingPrints, Print?> jump)
    {
        var valuation = instruments.At(time);
        var pending = new PendingCosts(market, instruments, valuation, time, jump);
        var assessment = new Assessment(settings, instruments, model.Model.Standing, drawing, valuation, pending, staleness, holdings, time);
        return new(assessment, new(market, instruments, [.. open.Select(bar => bar.Bar)], time, trades), open.Count == 0 ? null : open[^1]);
    }
}
