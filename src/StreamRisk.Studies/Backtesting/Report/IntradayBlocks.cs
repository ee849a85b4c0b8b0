using StreamRisk.Models.Backtests;
using StreamRisk.Studies.Backtesting.Results;
using StreamRisk.Studies.Reports;
using static StreamRisk.Studies.Reports.Blocks;
using static StreamRisk.Studies.Reports.Numbers;

namespace StreamRisk.Studies.Backtesting.Report;

/// <summary>What the report shows of one book's forecasts within the day.</summary>
internal sealed class IntradayBlocks(BookResult book)
{
    public const string Explanation =
        "Each step's forecast is scored on the P&L to the same time, a horizon later. \"standing\" is the first model's forecast of the last close, "
        + "from closes alone, at the latest prices: what intraday: off publishes. The periods overlap, so each time of day is tested apart, and the "
        + "results are pooled. Those tests count toward the verdicts. A day's losses are one observation for the Diebold–Mariano test.";

    private const int DaysDrawn = 10;

    private readonly List<StepTrack> top = [.. book.Steps.Where(steps => steps.Track.Confidence == book.Confidence)];

    public IEnumerable<Html> All() => top.Count == 0
        ? [Note("No forecast within the day could be scored.")]
        : [WildestDays().Inline(), .. TestsByConfidence(), ByHour(), .. Blurred()];

    private IEnumerable<Html> TestsByConfidence() =>
        book.Steps.GroupBy(steps => steps.Track.Confidence).OrderByDescending(level => level.Key.Level).Select(level => Tests([.. level]));

    private Html[] Blurred() => top[0].All.Times.Count - top[0].Track.Times.Count is > 0 and var count
        ? [Note($"{Fixed(count, 0)} more periods are not judged: at their start or end a position had an old price, while its peers had moved on.")]
        : [];

    private Html Tests(List<StepTrack> rivals) => Table(
        [
            $"At {Fault.Percent(rivals[0].Track.Confidence)}", "Scored", "Breach rate", "Coverage p", "Clusters p", "Worst hour p", "ES ratio", "Pinball loss",
            "Less loss than standing", "Diebold–Mariano p",
        ],
        rivals.Select(Row));

    private Html[] Row(StepTrack steps)
    {
        var statistics = steps.Track.Statistics;
        var trials = steps.Test();
        var comparison = book.AgainstStanding(steps);
        Html P(string check)
        {
            var p = Array.Find(trials, trial => trial.Check == check)?.PValue;
            return Flagged(p < Tolerance.Failing.PValue ? Tone.Warning : Tone.Neutral, PValue(p));
        }

        return
        [
            steps.Track.Model, Fixed(statistics.Bars, 0), Percent(statistics.BreachRate),
            P(OverlappingTrials.Prefix + Trial.Coverage), P(OverlappingTrials.Prefix + Trial.Clusters), P(OverlappingTrials.ByHour),
            Fixed(statistics.EsRatio.Value, 2), Significant(statistics.Pinball), Percent(comparison?.LossSaved, 1), PValue(comparison?.Test?.PValue),
        ];
    }

    private Html ByHour()
    {
        var rates = top.ConvertAll(steps => steps.BreachRatesByHour());
        int[] hours = [.. rates.SelectMany(byHour => byHour.Keys).Distinct().Order()];
        return Table(
            [$"Breaches at {Fault.Percent(book.Confidence)}, by hour of the session", .. hours.Select(hour => Fixed(hour, 0))],
            top.Zip(rates, (steps, byHour) => (Html[])[steps.Track.Model, .. hours.Select(hour => (Html)Percent(byHour.TryGetValue(hour, out var rate) ? rate : null))]));
    }

    /// <summary>The days around the period that lost most beside its VaR.</summary>
    private Chart WildestDays()
    {
        var first = top[0].All;
        var worst = first.Times.Zip(first.Outcomes).MinBy(period => period.Second.Var > 0 ? period.Second.Pnl / period.Second.Var : 0).First;
        var dates = first.Times.Select(time => time.Date).Distinct().OrderBy(date => (date - worst.Date).Duration()).Take(DaysDrawn).ToHashSet();
        DateTime[] times = [.. first.Times.Where(time => dates.Contains(time.Date))];
        var x = Chart.Steps(times.Length);
        double[] Of(Track track, Func<Outcome, double> figure)
        {
            var outcomes = track.Times.Zip(track.Outcomes).Where(period => dates.Contains(period.First.Date)).ToDictionary();
            return Array.ConvertAll(times, time => outcomes.TryGetValue(time, out var outcome) ? figure(outcome) : double.NaN);
        }

        var chart = new Chart($"{book.Name}: the {Fault.Percent(book.Confidence)} VaR step by step, around its worst period", yLabel: book.Plan.Settings.Currency)
            .Times(times)
            .Points(x, Of(first, outcome => outcome.Pnl), Colours.Muted, "P&L that followed");
        foreach (var (index, steps) in top.Index())
        {
            chart.Line(x, Of(steps.All, outcome => -outcome.Var), Colours.Series(index), steps.Track.Model, dashed: steps.IsStanding);
        }

        return chart;
    }
}
