using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Forecasts;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Scoring;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Steps;
using StreamRisk.Models.Baselines;

namespace StreamRisk.Engine;

/// <summary>What a step of the day does to the models and the scores. It does nothing in a universe that takes none.</summary>
internal sealed class DayStepper(IntradaySettings? settings, Market market, StepQueue steps, DayWatch day, IDailyMoves usual, StepScorer scorer, StepPromises promises)
{
    public void Take(OpenBar open, DateTime end, IReadOnlyList<Book> books, IEngineOutput output)
    {
        var step = StepPrices.Through(end, open.Bar, market);
        var start = Start();
        var before = Freshness();
        var passed = day.Take(step, usual);
        steps.Pass(end);
        if (start is not null)
        {
            var now = Freshness();
            scorer.Advance(start.Value, step, passed, (before, now), output);
            promises.BeginAtStep(books, step, now);
        }
    }

    /// <summary>Takes the steps of a day of a history, but for its last.</summary>
    public void Remember(IEnumerable<StepPrices> history)
    {
        foreach (var step in history)
        {
            day.Remember(step, usual);
        }
    }

    /// <summary>Takes the day's last step, and ends the day.</summary>
    /// <param name="close">Closes the bar in the market.</param>
    /// <param name="output">Null for a bar of a history.</param>
    public Observation Close(OpenBar bar, Func<OpenBar, Observation> close, IEngineOutput? output)
    {
        if (settings is null)
        {
            return close(bar);
        }

        var step = StepPrices.AtClose(bar);
        var start = Start();
        var before = Freshness();
        day.TakeClose(step, usual);
        var seen = close(bar);
        day.Close(step, seen);
        steps.Pass(step.End);
        if (start is not null && output is not null)
        {
            var now = new Freshness(Array.ConvertAll(step.Prints, print => print is not null), new double[step.Prints.Length]);
            scorer.Advance(start.Value, step, seen.Passed, (before, now), output);
        }

        return seen;
    }

    /// <summary>Null before the first close.</summary>
    private DateTime? Start() => market.Closed?.Last.End is not { } close ? null : close > steps.TakenThrough ? close : steps.TakenThrough;

    private Freshness Freshness() => new([.. market.Factors.Select((_, symbol) => day.HasPrice(symbol))], day.Lags(usual));
}
