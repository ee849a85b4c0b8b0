using StreamRisk.Studies.Backtesting.Results;

namespace StreamRisk.Studies.Backtesting.Output;

/// <summary>Each forecast made within the day, beside the P&amp;L to the same time of a later one.</summary>
internal static class IntradayFile
{
    public const string Name = "intraday_timeseries.csv";

    /// <summary>Its entry in <c>metrics.json</c>.</summary>
    public static object Fields(BookResult book, StepTrack steps) => new
    {
        steps.Track.Book,
        steps.Track.Model,
        Confidence = steps.Track.Confidence.Level,
        steps.Track.Horizon,
        Observations = steps.Track.Statistics.Bars,
        Blurred = steps.All.Times.Count - steps.Track.Times.Count,
        steps.Track.Statistics.Breaches,
        steps.Track.Statistics.Pinball,
        BreachRatesByHour = steps.BreachRatesByHour(),
        PValues = steps.Test().ToDictionary(trial => trial.Check, trial => trial.PValue),
        AgainstStanding = book.AgainstStanding(steps),
    };
}
