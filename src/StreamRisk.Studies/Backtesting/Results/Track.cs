using System.Runtime.InteropServices;
using StreamRisk.Models.Backtests;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Rolling;

namespace StreamRisk.Studies.Backtesting.Results;

/// <summary>The scored forecasts of one model for one book, horizon and confidence, oldest first.</summary>
internal sealed class Track(string book, string model, int horizon, Confidence confidence)
{
    private readonly List<DateTime> times = [];
    private readonly List<Outcome> outcomes = [];
    private BacktestStatistics? statistics;

    public string Book => book;

    public string Model => model;

    public int Horizon => horizon;

    public Confidence Confidence => confidence;

    /// <summary>The end of the bar on which each forecast was scored.</summary>
    public IReadOnlyList<DateTime> Times => times;

    public IReadOnlyList<Outcome> Outcomes => outcomes;

    public BacktestStatistics Statistics => statistics ??= BacktestStatistics.Of(CollectionsMarshal.AsSpan(outcomes), confidence);

    /// <summary>Over all the periods. Null but for the 99% VaR of one bar.</summary>
    public BaselZone? Zone => TrafficLight.AppliesTo(confidence, horizon) ? Statistics.Zone : null;

    /// <summary>The same over the last 250.</summary>
    public BaselZone? RecentZone => TrafficLight.AppliesTo(confidence, horizon) ? Statistics.RecentZone : null;

    /// <summary>The number of forecasts made while the model was warming up or had no good fit.</summary>
    public int StandIns { get; private set; }

    public void Add(DateTime time, Outcome outcome, ModelStatus status = ModelStatus.Ok)
    {
        StandIns += status is ModelStatus.Warming or ModelStatus.Fallback && !outcome.IsFlat ? 1 : 0;
        times.Add(time);
        outcomes.Add(outcome);
        statistics = null;
    }

    /// <summary>Both tracks' outcomes on the bars that both were scored on, and on which the book held something.</summary>
    public IEnumerable<(Outcome Own, Outcome Other)> Beside(Track other) =>
        times.Zip(outcomes)
            .Join(other.times.Zip(other.outcomes), own => own.First, theirs => theirs.First, (own, theirs) => (Own: own.Second, Other: theirs.Second))
            .Where(pair => !(pair.Own.IsFlat && pair.Other.IsFlat));

    public Trial[] Test() => Trials.Of(CollectionsMarshal.AsSpan(outcomes), confidence, horizon);
}
