using StreamRisk.Contracts;
using StreamRisk.Models.Backtests;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Specification;
using StreamRisk.Studies.Backtesting.Plans;

namespace StreamRisk.Studies.Backtesting.Results;

/// <summary>One model's record on one book.</summary>
/// <param name="Tracks">By horizon, then confidence.</param>
/// <param name="Headline">The track at the first horizon and highest confidence. It may be empty.</param>
internal sealed record ModelRecord(ModelResult Model, IReadOnlyList<Track> Tracks, Track Headline, ScaleCheck? Scale, Verdict Verdict)
{
    public string Label => Model.Contender.Label;

    public IReadOnlyList<Forecast> Attribution => Model.Attributions[Headline.Book].Samples;

    /// <summary>The ratio is given for every model, but only a vine can fail on it.</summary>
    public bool FailedScale => Model.Contender.IsVine && Scale is { Failed: true };
}

/// <summary>The records of all models on one book.</summary>
internal sealed record BookResult(string Name, UniversePlan Plan, IReadOnlyList<ModelRecord> Entries, IReadOnlyList<TrackComparison> Comparisons)
{
    public int Horizon => Plan.Settings.Horizons[0];

    public Confidence Confidence => Plan.Settings.Confidences[^1];

    /// <summary>The level of the scale check: 99%, or the nearest that the universe has.</summary>
    public static Confidence ScaleLevel(UniversePlan plan) => plan.Settings.Confidences.MinBy(confidence => Math.Abs(confidence.Level - 0.99));

    public static BookResult Of(string book, UniversePlan plan, IReadOnlyList<ModelResult> models)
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
            return new ModelRecord(model, tracks, tracks[confidences.Count - 1], scale, Verdict.Of(tracks, model.Contender.IsVine ? scale : null));
        }).ToList();
        return new(book, plan, entries, [.. TrackComparison.Among(entries.SelectMany(entry => entry.Tracks))]);
    }
}
