using StreamRisk.Contracts;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Scoring;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Risk;

namespace StreamRisk.Engine.Forecasts;

/// <summary>Makes the forecasts of a closed bar: the main model's, which are published, and the others', which are only scored.</summary>
internal sealed class BarForecaster(
    UniverseSettings settings, Drawings drawings, Assessor assessor, ModelSet models, Scorer scorer, RiskChanges changes, LimitWatch limits, BookGuard guard)
{
    /// <summary>Gives what was published for each book.</summary>
    /// <param name="present">The time of the holdings that live forecasts show.</param>
    public List<(Book Book, Assessed Assessed)> Forecast(IReadOnlyList<Book> books, DateTime present, IEngineOutput output)
    {
        drawings.Renew();
        changes.MeasureVolatilities(models.Main.AtClose[0]?.InOwnTime);
        foreach (var (index, _) in settings.Horizons.Index().Where(horizon => books.Any(book => scorer.Awaits(book, horizon.Item))))
        {
            foreach (var rival in ScoredAt(index).Skip(1))
            {
                rival.AtClose.Draw(rival.Close(), index);
            }
        }

        var picture = assessor.AtClose();
        var end = picture.Assessment.Moment.Time;
        var published = new List<(Book, Assessed)>(books.Count);
        foreach (var book in books)
        {
            var blank = picture.Assessment.Blank(book, ForecastKinds.Bar, FactId.Of(ForecastKinds.Bar, settings.Name, book.Name, end));
            var made = guard.Publish(book, blank, () => Read(book, picture, blank.Id), output);
            guard.Check(blank, made.Failure, output);
            if (made is ({ } assessed, { } reading, _))
            {
                Check(reading, assessed.Holdings, present, output);
                BeginPeriods(book, assessed, picture.Assessment);
                published.Add((book, assessed with { Forecast = reading.Forecast }));
            }
        }

        return published;
    }

    private static Promise PromiseOf(ModelRun run, string? forecastId, Exposures priced, Exposures modelled, BookRisk risk) =>
        Promise.Of(run.Label, run.Model.Standing.Status, forecastId, priced, modelled, risk);

    private (Assessed Assessed, Reading Reading) Read(Book book, Picture picture, string id)
    {
        var assessed = picture.Assessment.Of(book, ForecastKinds.Bar, id);
        return (assessed, picture.Read(book, assessed.Forecast with { Change = changes.Explain(book, assessed.Modelled, assessed.Risk[0], picture.Assessment.Valuation) }, limits));
    }

    private IEnumerable<ModelRun> ScoredAt(int horizon) => models.All.Where(run => run.Role != ModelRole.Yardstick || horizon == 0);

    // Once a later change has been checked, the positions of the close are history, and must not undo what that check did.
    private void Check(Reading reading, Holdings held, DateTime present, IEngineOutput output)
    {
        var book = reading.Book;
        if (book.LastChecked.Time > reading.Forecast.AsOf && book.LastChecked.Time <= present)
        {
            book.AwaitsCheck = true;
        }
        else
        {
            limits.CheckRisk(reading, output);
            book.AwaitsCheck = book.AwaitsCheck && !ReferenceEquals(held, book.HoldingsAt(Moment.Through(present)));
        }

        limits.CheckLosses(reading, output);
    }

    private void BeginPeriods(Book book, Assessed assessed, Assessment assessment)
    {
        foreach (var (index, horizon) in settings.Horizons.Index().Where(horizon => scorer.Awaits(book, horizon.Item)))
        {
            List<Promise> promises = assessed.Risk[index] is { } risk ? [PromiseOf(models.Main, assessed.Forecast.Id, assessed.Priced, assessed.Modelled, risk)] : [];
            foreach (var rival in ScoredAt(index).Skip(1))
            {
                var scenarios = rival.AtClose[index];
                var modelled = scenarios is null ? Exposures.None : scenarios.Covered(assessed.Priced, assessment.Valuation);
                if (assessment.RiskOf(assessed.Holdings, modelled, scenarios is null ? null : scenarios.MeasureTails) is { } rivalRisk)
                {
                    promises.Add(PromiseOf(rival, forecastId: null, assessed.Priced, modelled, rivalRisk));
                }
            }

            scorer.Begin(book, horizon, assessed.Priced, promises);
        }
    }
}
