using StreamRisk.Contracts;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Refits;

namespace StreamRisk.Engine.Forecasts;

/// <summary>Makes the forecasts of a closed bar: the main model's, which are published, and the others', which are only scored.</summary>
internal sealed class BarForecaster(UniverseParts parts)
{
    public void Forecast(IEngineOutput output)
    {
        var (settings, end) = (parts.Settings, parts.Last!.Value.End);
        parts.RenewScenarios();
        parts.Changes.MeasureVolatilities(parts.Models.Main.Scenarios(0));
        var starting = settings.Horizons.Index().Where(horizon => parts.Scorer.PeriodStarts(horizon.Item)).ToList();
        var rivals = (from run in parts.Models.All.Skip(1) from horizon in starting where run.Role == ModelRole.Challenger || horizon.Index == 0 select (run, horizon.Index)).ToList();
        rivals.ForEach(rival => rival.run.Simulate(rival.Index, end));

        var assessment = parts.Assess(null);
        foreach (var book in parts.Books.All)
        {
            var assessed = assessment.Of(book, ForecastKinds.Bar, FactId.Of(ForecastKinds.Bar, settings.Name, book.Name, end));
            Publish(book, assessed, output);
            book.Ledger = book.Ledger with { Held = assessed.Priced };
            foreach (var (index, horizon) in starting.Where(horizon => assessed.Risk[horizon.Index] is not null))
            {
                parts.Scorer.Expect(book, parts.Models.Main, horizon, assessed.Modelled, assessed.Risk[index]!.Tails, assessed.Forecast.Id);
            }

            rivals.ForEach(rival => ExpectOfRival(book, assessed.Priced, rival.run, rival.Index));
        }
    }

    private void Publish(Book book, Assessed assessed, IEngineOutput output)
    {
        var ledger = book.Ledger;
        var forecast = assessed.Forecast with { Pnl = ledger.Bar, DayPnl = ledger.Day, Change = parts.Changes.Explain(book, assessed.Modelled, assessed.Risk[0]) };
        var reading = new Reading(forecast, book.Limits, ledger);
        output.Forecast(forecast with { Limits = parts.Limits.Use(reading) });
        parts.Limits.Check(reading, losses: true, output);
    }

    private void ExpectOfRival(Book book, Exposures priced, ModelRun run, int horizon)
    {
        var scenarios = run.Scenarios(horizon);
        var modelled = scenarios is null ? Exposures.None : priced.Where(scenarios.Covers);
        if (Assessment.Measure(scenarios, book.Holdings, modelled, parts.Settings.Confidences.Count, details: false) is { } risk)
        {
            parts.Scorer.Expect(book, run, parts.Settings.Horizons[horizon], modelled, risk.Tails, null);
        }
    }
}
