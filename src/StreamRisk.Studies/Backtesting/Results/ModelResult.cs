using StreamRisk.Contracts;
using StreamRisk.Engine.Messages;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Vines;
using StreamRisk.Studies.Backtesting.Plans;

namespace StreamRisk.Studies.Backtesting.Results;

/// <summary>Gathers what the engine says as it runs one model over one universe.</summary>
/// <param name="prefix">Goes before each book's name.</param>
/// <param name="published">Also receives each forecast.</param>
internal sealed class ModelResult(UniversePlan plan, Contender contender, string prefix, Action<Forecast>? published) : IEngineOutput
{
    private readonly int positions = plan.Held.Count();

    public Contender Contender => contender;

    public OrderedDictionary<(string Book, int Horizon, Confidence Confidence), Track> Tracks { get; } = [];

    /// <summary>Those of the forecasts made within the day. Each score's time is when its forecast was made.</summary>
    public List<Score> StepScores { get; } = [];

    /// <summary>By book.</summary>
    public Dictionary<string, AttributionTrail> Attributions { get; } = [];

    /// <summary>By book, the number of forecasts that left out a position.</summary>
    public OrderedDictionary<string, int> Incomplete { get; } = [];

    /// <summary>By reason, the number of ticks that were not used.</summary>
    public SortedDictionary<string, int> Refusals { get; } = new(StringComparer.Ordinal);

    /// <summary>The <c>model</c> breaches that the monitor would have opened.</summary>
    public List<Breach> Alarms { get; } = [];

    public int FitsAdopted { get; private set; }

    public List<ModelFit> FitsRefused { get; } = [];

    /// <summary>By symbol, the last fit that was adopted.</summary>
    public SortedDictionary<string, ModelFit> Marginals { get; } = new(StringComparer.Ordinal);

    /// <summary>The vine at the last bar.</summary>
    public VineCard? Card { get; set; }

    public void Forecast(Forecast forecast)
    {
        published?.Invoke(forecast);
        if (forecast.Kind != ForecastKinds.Bar)
        {
            return;
        }

        var book = prefix + forecast.Book;
        if (!Attributions.TryGetValue(book, out var trail))
        {
            Attributions[book] = trail = new(positions);
        }

        if (forecast is { Kind: ForecastKinds.Bar, Risk.Count: > 0 })
        {
            trail.Add(forecast);
            if (forecast.Incomplete)
            {
                Incomplete[book] = Incomplete.GetValueOrDefault(book) + 1;
            }
        }
    }

    public void Scored(Score score)
    {
        var key = (Book: prefix + score.Book, score.Horizon, score.Confidence);
        var track = Tracks.GetValueOrDefault(key) ?? (Tracks[key] = new(key.Book, contender.Label, score.Horizon, score.Confidence));
        track.Add(score.Time, score.Outcome, score.Status);
    }

    public void StepScored(Score score) => StepScores.Add(score with { Book = prefix + score.Book, Model = score.Main ? contender.Label : score.Model });

    public void Breach(Breach breach)
    {
        if (breach is { Kind: BreachKinds.Model, State: BreachStates.Opened })
        {
            Alarms.Add(breach);
        }
    }

    public void Fit(ModelFit fit)
    {
        if (!fit.Adopted)
        {
            FitsRefused.Add(fit);
            return;
        }

        FitsAdopted++;
        if (fit.Symbol is { } symbol)
        {
            Marginals[symbol] = fit;
        }
    }

    public void Refused(Origin origin, string reason, string detail, int count = 1) => Refusals[reason] = Refusals.GetValueOrDefault(reason) + count;
}
