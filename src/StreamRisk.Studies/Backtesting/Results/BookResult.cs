using StreamRisk.Contracts;
using StreamRisk.Models.Backtests;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Specification;
using StreamRisk.Studies.Backtesting.Plans;

namespace StreamRisk.Studies.Backtesting.Results;

/// <summary>One model's record on one book.</summary>
/// <param name="Tracks">By horizon, then confidence.</param>
/// <param name="Headline">The track at the first horizon and highest confidence. It may be empty.</param>
/// <param name="Trials">Every test that could reject the model on this book.</param>
internal sealed record ModelRecord(ModelResult Model, IReadOnlyList<Track> Tracks, Track Headline, ScaleCheck? Scale, IReadOnlyList<Trial> Trials)
{
    /// <summary>As if these were the run's only tests, until <see cref="JudgedIn"/> the whole run.</summary>
    public Verdict Verdict { get; private init; } = Verdict.Of(Tracks, Trials, new(Trials));

    public Showing Showing => new(Label, [.. Tracks.Where(track => track.Horizon == Headline.Horizon)], Verdict.RejectedAs);

    public string Label => Model.Contender.Label;

    public IReadOnlyList<Forecast> Attribution => Model.Attributions[Headline.Book].Samples;

    /// <summary>The ratio is given for every model, but only a vine can fail on it.</summary>
    public bool FailedScale => Model.Contender.IsVine && Scale is { Failed: true };

    public ModelRecord JudgedIn(TrialFamily run) => this with { Verdict = Verdict.Of(Tracks, Trials, run) };
}

/// <summary>The records of all models on one book.</summary>
internal sealed record BookResult(string Name, UniversePlan Plan, IReadOnlyList<ModelRecord> Entries, IReadOnlyList<TrackComparison> Comparisons)
{
    /// <summary>Empty unless the forecasts made within the day were scored.</summary>
    public IReadOnlyList<StepTrack> Steps { get; init; } = [];

    public int Horizon => Plan.Settings.Horizons[0];

    public Confidence Confidence => Plan.Settings.Confidences[^1];

    public IReadOnlyList<Showing> Showings => [.. Entries.Select(entry => entry.Showing)];

    public BookResult JudgedIn(TrialFamily run) => this with { Entries = [.. Entries.Select(entry => entry.JudgedIn(run))] };

    /// <summary>Null for the standing forecast itself.</summary>
    public StandingComparison? AgainstStanding(StepTrack steps) =>
        Steps.FirstOrDefault(other => other.IsStanding && other.Track.Confidence == steps.Track.Confidence) is { } standing && standing != steps ? steps.Against(standing) : null;

    /// <summary>The level of the scale check: 99%, or the nearest that the universe has.</summary>
    public static Confidence ScaleLevel(UniversePlan plan) => plan.Settings.Confidences.MinBy(confidence => Math.Abs(confidence.Level - 0.99));

    public static BookResult Of(string book, UniversePlan plan, IReadOnlyList<ModelResult> models, IReadOnlyList<StepTrack> steps)
    {
        var (horizons, confidences) = (plan.Settings.Horizons, plan.Settings.Confidences);
        Track TrackOf(ModelResult model, int horizon, Confidence confidence) =>
            model.Tracks.GetValueOrDefault((book, horizon, confidence)) ?? new(book, model.Contender.Label, horizon, confidence);

        var hs = TrackOf(models.First(model => model.Contender.Spec.Kind == ModelKind.Hs), horizons[0], ScaleLevel(plan));
        var entries = models.Where(model => model.Contender.Shown).Select(model =>
        {
            Track[] tracks = [.. from horizon in horizons from confidence in confidences select TrackOf(model, horizon, confidence)];
            var pairs = TrackOf(model, hs.Horizon, hs.Confidence).Beside(hs).ToArray();
            var scale = ScaleCheck.Of([.. pairs.Select(pair => pair.Own)], [.. pairs.Select(pair => pair.Other)]);
            List<Trial> trials = [.. tracks.SelectMany(track => track.Test())];
            if (model.Contender.IsVine && scale is { Failed: true } failed)
            {
                trials.Add(Trials.OfFailedScale(failed, hs.Confidence, hs.Horizon, trials));
            }

            trials.AddRange(steps.Where(each => each.Track.Model == model.Contender.Label).SelectMany(each => each.Test()));
            return new ModelRecord(model, tracks, tracks[confidences.Count - 1], scale, trials);
        }).ToList();
        return new(book, plan, entries, [.. TrackComparison.Among(entries.SelectMany(entry => entry.Tracks))]) { Steps = steps };
    }
}
