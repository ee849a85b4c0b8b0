using StreamRisk.Models.Backtests;
using StreamRisk.Studies.Reports;

namespace StreamRisk.Studies.Backtesting.Results;

/// <summary>From best to worst.</summary>
internal enum Grade { Accepted, Reservations, Inconclusive, Rejected }

/// <summary>What the tests say of one model on one book, in sentences.</summary>
/// <param name="Objections">Those that reject come first, and of those the ones that find it too bold.</param>
internal sealed record Verdict(Grade Grade, IReadOnlyList<string> Reasons, IReadOnlyList<Objection> Objections)
{
    /// <summary>Which way a rejected model errs. One that errs both ways is too bold.</summary>
    public Lean? RejectedAs => Objections is [{ Rejects: true } first, ..] ? first.Trial.Lean : null;

    /// <param name="tracks">Those of one model and book, by horizon and then confidence.</param>
    /// <param name="trials">All the tests of that model and book.</param>
    /// <param name="run">Those and all the other tests of the run.</param>
    public static Verdict Of(IReadOnlyList<Track> tracks, IReadOnlyList<Trial> trials, TrialFamily run)
    {
        var top = tracks.Last(track => track.Horizon == tracks[0].Horizon);
        var bars = Numbers.Fixed(top.Statistics.Bars, 0);
        string[] standIns = top.StandIns > 0 ? [$"On {Numbers.Fixed(top.StandIns, 0)} of the {bars} bars it was warming up, or had no good fit."] : [];
        var objections = ObjectionsTo(tracks, trials, run);
        string[] failures = [.. objections.Where(objection => objection.Rejects).Select(objection => objection.Sentence)];
        if (failures.Length > 0)
        {
            return new(Grade.Rejected, [.. failures, .. standIns], objections);
        }

        string[] doubts = [.. objections.Select(objection => objection.Sentence)];
        var own = top.Statistics.Bars - top.StandIns;
        if (own < TrafficLight.Year)
        {
            var tooFew = $"Only {own} forecasts of the full model were scored; it takes {TrafficLight.Year} to accept a model.";
            return new(Grade.Inconclusive, [tooFew, .. doubts, .. standIns], objections);
        }

        if (doubts.Length > 0)
        {
            return new(Grade.Reservations, [.. doubts, .. standIns], objections);
        }

        var expected = Numbers.Fixed(top.Statistics.ExpectedBreaches, 1);
        var count = $"{top.Statistics.Breaches} breaches of the {Fault.Percent(top.Confidence)} VaR in {bars} bars, against {expected} expected.";
        return new(Grade.Accepted, [$"{count} No test speaks against it.", .. standIns], objections);
    }

    public static string Words(Grade grade) => grade == Grade.Reservations ? "accepted with reservations" : grade.ToString().ToLowerInvariant();

    private static Objection[] ObjectionsTo(IReadOnlyList<Track> tracks, IReadOnlyList<Trial> trials, TrialFamily run)
    {
        var alone = new TrialFamily(trials);
        var found = trials.Where(trial => trial.IsStriking || run.IsSignificant(trial) || alone.IsSignificant(trial)).ToList();

        // A wrong number of breaches trips the lesser signs too, which then add nothing.
        bool IsMiscounted(Track track) =>
            found.Exists(trial => trial.Check == Trial.Coverage && trial.Confidence == track.Confidence && trial.Horizon == track.Horizon);

        var doubts = tracks.Where(track => track.Statistics.Bars >= Fault.EnoughBars && !IsMiscounted(track))
            .SelectMany(track => Doubts.About(track, tracks.Count));
        return
        [
            .. found.Select(trial => new Objection(trial, run.AdjustedPValue(trial), run.Rejects(trial)))
                .Concat(doubts.Select(doubt => new Objection(doubt, AdjustedPValue: null, Rejects: false)))
                .OrderByDescending(objection => objection.Rejects)
                .ThenBy(objection => objection.Trial.Lean)
                .ThenBy(objection => objection.Trial.Horizon)
                .ThenByDescending(objection => objection.Trial.Confidence.Level),
        ];
    }
}
