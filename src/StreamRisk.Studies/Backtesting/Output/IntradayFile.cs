using StreamRisk.MarketData.Files;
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

    public static void Write(string path, IEnumerable<Track> tracks)
    {
        using var csv = new CsvWriter(path, "asOf", "book", "model", "confidence", "var", "es", "pnl", "breach");
        foreach (var track in tracks)
        {
            foreach (var (time, outcome) in track.Times.Zip(track.Outcomes))
            {
                csv.Row(time, track.Book, track.Model, track.Confidence.Level, outcome.Var, outcome.Es, outcome.Pnl, outcome.Breached);
            }
        }
    }
}
