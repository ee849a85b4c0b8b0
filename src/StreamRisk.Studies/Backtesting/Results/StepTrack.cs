using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Forecasts;
using StreamRisk.Engine.Messages;
using StreamRisk.Models.Backtests;

namespace StreamRisk.Studies.Backtesting.Results;

/// <param name="LossSaved">The share of the standing forecast's pinball loss that the model is without.</param>
/// <param name="Test">Diebold–Mariano. A negative statistic favours the model.</param>
internal sealed record StandingComparison(double? LossSaved, TestStatistic? Test);

/// <summary>The scored forecasts that one model made within the day, for one book and confidence. Its times are those at which they were made.</summary>
/// <param name="track">Those that are judged.</param>
/// <param name="all">With those whose P&amp;L is blurred by an old price.</param>
internal sealed class StepTrack(Track track, Track all, IBarSchedule days)
{
    private readonly Bar[] bars = [.. track.Times.Select(time => days.After(time.AddTicks(-1)))];

    public Track Track => track;

    public Track All => all;

    public bool IsStanding => track.Model == StepPromises.Standing;

    /// <summary>By book, then model with the standing forecast last, then confidence.</summary>
    public static IEnumerable<StepTrack> Of(UniverseResult universe)
    {
        var scores = universe.Shown.SelectMany(model => model.StepScores).OrderBy(score => score.Book, StringComparer.Ordinal).ThenBy(score => !score.Main);
        foreach (var series in scores.GroupBy(score => (score.Book, score.Model, score.Horizon, score.Confidence)))
        {
            Track TrackOf(IEnumerable<Score> chosen)
            {
                var track = new Track(series.Key.Book, series.Key.Model, series.Key.Horizon, series.Key.Confidence);
                foreach (var score in chosen.OrderBy(score => score.Time))
                {
                    track.Add(score.Time, score.Outcome, score.Status);
                }

                return track;
            }

            yield return new(TrackOf(series.Where(score => !score.IsBlurred)), TrackOf(series), universe.Plan.Settings.Schedule);
        }
    }

    public Trial[] Test() => OverlappingTrials.Of(ByTimeOfDay(), track.Confidence, track.Horizon);

    /// <summary>By hour of the session, from 1.</summary>
    public SortedDictionary<int, double> BreachRatesByHour() => new(ByTimeOfDay()
        .GroupBy(daily => daily.Hour)
        .ToDictionary(hour => hour.Key, hour => hour.SelectMany(daily => daily.Outcomes).Average(outcome => outcome.Breached ? 1.0 : 0)));

    /// <summary>The losses of a horizon's days count as one observation, and the test allows for their overlap with the next.</summary>
    public StandingComparison Against(StepTrack standing)
    {
        var theirs = standing.Track.Times.Zip(standing.Track.Outcomes).ToDictionary();
        var pairs = (from index in Enumerable.Range(0, bars.Length)
                     where theirs.ContainsKey(track.Times[index])
                     select (Day: bars[index].End, Own: Pinball(track.Outcomes[index]), Other: Pinball(theirs[track.Times[index]]))).ToList();
        var byDay = pairs.GroupBy(pair => pair.Day, pair => pair.Own - pair.Other).Select(day => day.Sum());
        var other = pairs.Sum(pair => pair.Other);
        return new(other > 0 ? 1 - pairs.Sum(pair => pair.Own) / other : null, DieboldMariano.Test(byDay.Chunk(track.Horizon).Select(block => block.Sum())));
    }

    private double Pinball(Outcome outcome) => Losses.Pinball(outcome, track.Confidence);

    // The close is a time of its own, since a half day's is at an hour that is a step of other days.
    private List<DailySeries> ByTimeOfDay() =>
    [
        .. from index in Enumerable.Range(0, bars.Length)
           let sinceOpen = track.Times[index] - bars[index].Start
           let isClose = track.Times[index] == bars[index].End
           group (SinceOpen: sinceOpen, Outcome: track.Outcomes[index]) by isClose ? TimeSpan.MaxValue : sinceOpen into daily
           select new DailySeries((int)Math.Ceiling(daily.Max(each => each.SinceOpen).TotalHours), [.. daily.Select(each => each.Outcome)]),
    ];
}
