using StreamRisk.Models.Backtests;
using StreamRisk.Studies.Reports;

namespace StreamRisk.Studies.Backtesting.Results;

/// <summary>From best to worst.</summary>
internal enum Grade { Accepted, Reservations, Inconclusive, Rejected }

/// <summary>What the tests say of one model on one book, in sentences.</summary>
internal sealed record Verdict(Grade Grade, IReadOnlyList<string> Reasons)
{
    /// <param name="tracks">Those of one model and book, by horizon and then confidence.</param>
    public static Verdict Of(IReadOnlyList<Track> tracks, ScaleCheck? scale)
    {
        var top = tracks.Last(track => track.Horizon == tracks[0].Horizon);
        string[] Said(Func<Track, IEnumerable<string>> sentences) =>
        [
            .. from track in tracks.OrderBy(track => track.Horizon).ThenByDescending(track => track.Confidence.Level)
               where track.Statistics.Bars >= Fault.EnoughBars
               from sentence in sentences(track)
               select track.Horizon == 1 ? sentence : $"In periods of {track.Horizon} bars: {sentence}",
        ];

        var (bars, own) = (Numbers.Fixed(top.Statistics.Bars, 0), top.Statistics.Bars - top.StandIns);
        string[] standIns = top.StandIns > 0 ? [$"On {Numbers.Fixed(top.StandIns, 0)} of the {bars} bars it was warming up, or had no good fit."] : [];
        string[] wrongScale = Fault.Find(scale, Tolerance.Failing) is { } fault ? [fault.Reason] : [];
        string[] failures = [.. wrongScale, .. Said(track => track.Faults(Tolerance.Failing).Select(found => found.Reason))];
        if (failures.Length > 0)
        {
            return new(Grade.Rejected, [.. failures, .. standIns]);
        }

        var doubts = Said(Doubts);
        if (own < TrafficLight.Year)
        {
            return new(Grade.Inconclusive,
                [$"Only {own} forecasts of the full model were scored; it takes {TrafficLight.Year} to accept a model.", .. doubts, .. standIns]);
        }

        var expected = Numbers.Fixed(top.Statistics.ExpectedBreaches, 1);
        var count = $"{top.Statistics.Breaches} breaches of the {Fault.Percent(top.Confidence)} VaR in {bars} bars, against {expected} expected.";
        return doubts.Length > 0
            ? new(Grade.Reservations, [count, .. doubts, .. standIns])
            : new(Grade.Accepted, [$"{count} No test speaks against it.", .. standIns]);
    }

    public static string Words(Grade grade) => grade == Grade.Reservations ? "accepted with reservations" : grade.ToString().ToLowerInvariant();

    private static IEnumerable<string> Doubts(Track track)
    {
        var (statistics, level) = (track.Statistics, Fault.Percent(track.Confidence));
        var faults = track.Faults(Tolerance.Doubtful).ToArray();
        foreach (var fault in faults)
        {
            yield return fault.Reason;
        }

        // These two lean on large-sample laws that overstate the evidence in a thin tail, so they must reach 1%, and never reject.
        if (statistics.DynamicQuantile?.PValue is { } predictable && predictable < Tolerance.Failing.PValue)
        {
            yield return $"Recent breaches or the VaR itself help to predict breaches of the {level} VaR (dynamic quantile {Fault.P(predictable)}).";
        }

        if (statistics.AcerbiSzekely.Z2?.PValue is { } understated && understated < Tolerance.Failing.PValue)
        {
            yield return $"The {level} ES is too low (Acerbi–Székely {Fault.P(understated)}).";
        }

        if (statistics.Zone != BaselZone.Green && !faults.Any(fault => fault.Check == "kupiec"))
        {
            yield return $"The {statistics.Breaches} breaches of the {level} VaR lie in Basel's {statistics.Zone.ToString().ToLowerInvariant()} zone.";
        }
    }
}
