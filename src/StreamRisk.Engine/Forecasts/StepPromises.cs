using StreamRisk.Engine.Books;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Marks;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Scoring;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Steps;

namespace StreamRisk.Engine.Forecasts;

/// <summary>Begins the periods on which the forecasts of a step, or of a close, are scored.</summary>
internal sealed class StepPromises(UniverseSettings settings, Market market, Instruments instruments, ModelRun model, Drawings drawings, StepScorer scorer)
{
    /// <summary>The name of the daily model's forecast of the last close, which has seen no price but closes.</summary>
    public const string Standing = "standing";

    private readonly ScenarioSet? standing = settings.Intraday?.Scored == ScoredSteps.AllBesideStanding ? new(settings, market, instruments, model.Model) : null;

    /// <summary>After the close's scenarios are drawn.</summary>
    public void BeginAtClose(IReadOnlyList<Book> books)
    {
        var end = market.Closed!.Last.End;
        standing?.Draw(new(end), 0);
        bool[] priced = [.. market.Factors.Select(factor => factor.Log.Last?.Time > (market.Closed.Previous ?? default))];
        Begin(books, end, sinceOpen: null, new(priced, new double[priced.Length]), () => drawings.AtClose);
    }

    public void BeginAtStep(IReadOnlyList<Book> books, StepPrices step, Freshness freshness) =>
        Begin(books, step.End, step.Time.SinceOpen, freshness, drawings.AtStep);

    private void Begin(IReadOnlyList<Book> books, DateTime time, TimeSpan? sinceOpen, Freshness freshness, Func<Drawing> drawing)
    {
        var valuation = new Lazy<Valuation>(() => instruments.At(time));
        foreach (var book in books.Where(book => scorer.Awaits(book, time, sinceOpen)))
        {
            var priced = book.HoldingsAt(Moment.Through(time)).At(valuation.Value);
            var isOpen = priced.Symbols.SelectMany(symbol => instruments.Listings[symbol].Drivers).Any(factor => freshness.Priced[factor]);
            if (isOpen && PromiseOf(model.Label, drawing().Scenarios[0], priced, valuation.Value) is { } main)
            {
                Promise[] promises = PromiseOf(Standing, standing?[0], priced, valuation.Value) is { } other ? [main, other] : [main];
                var period = new Period(settings.Horizons[0], promises, priced, new double[priced.Symbols.Length]);
                scorer.Begin(book, new StepPeriod(time, sinceOpen, period, Closes: sinceOpen is null ? 1 : 0).WithLags(freshness.Lags));
            }
        }
    }

    private Promise? PromiseOf(string name, HorizonScenarios? scenarios, Exposures priced, Valuation valuation)
    {
        if (scenarios is null || scenarios.Covered(priced, valuation) is not { Symbols.Length: > 0 } modelled)
        {
            return null;
        }

        var risk = scenarios.MeasureTails(modelled, valuation);
        return double.IsFinite(risk.Tails.Sum(tail => tail.Var + tail.Es)) ? Promise.Of(name, model.Model.Standing.Status, forecastId: null, priced, modelled, risk) : null;
    }
}
