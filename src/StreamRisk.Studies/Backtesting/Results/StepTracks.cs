namespace StreamRisk.Studies.Backtesting.Results;

/// <summary>Sorts the scores of the forecasts made within the day into tracks, whose times are those at which they were made.</summary>
internal static class StepTracks
{
    public static IEnumerable<Track> Of(IEnumerable<ModelResult> models)
    {
        var scores = models.SelectMany(model => model.StepScores).OrderBy(score => score.Book, StringComparer.Ordinal).ThenBy(score => !score.Main);
        foreach (var series in scores.GroupBy(score => (score.Book, score.Model, score.Horizon, score.Confidence)))
        {
            var track = new Track(series.Key.Book, series.Key.Model, series.Key.Horizon, series.Key.Confidence);
            foreach (var score in series.OrderBy(score => score.Time))
            {
                track.Add(score.Time, score.Outcome, score.Status);
            }

            yield return track;
        }
    }
}
