using System.Globalization;
using StreamRisk.Models.Backtests;
using StreamRisk.Models.Specification;
using StreamRisk.Studies.Backtesting.Plans;
using StreamRisk.Studies.Backtesting.Results;
using StreamRisk.Studies.Reports;
using static StreamRisk.Studies.Reports.Blocks;
using static StreamRisk.Studies.Reports.Numbers;

namespace StreamRisk.Studies.Backtesting.Report;

/// <summary>The tables of one book.</summary>
internal sealed class BookTables(BookResult book)
{
    private const int MostPeriods = 24, MostBreaches = 8, MostPositions = 30;

    public static Tone ToneOf(Grade grade) => grade switch
    {
        Grade.Accepted => Tone.Good,
        Grade.Reservations => Tone.Warning,
        Grade.Rejected => Tone.Bad,
        _ => Tone.Neutral,
    };

    public static string Label(Verdict verdict) =>
        verdict.RejectedAs is { } lean ? $"rejected: too {Objection.Adjective(lean)}" : Names.Of(verdict.Grade);

    public IEnumerable<Html> Tests() =>
        from track in book.Entries.SelectMany(entry => entry.Tracks)
        orderby track.Horizon, track.Confidence.Level descending
        group track by (track.Horizon, track.Confidence) into rivals
        let lowest = (Pinball: rivals.Min(track => track.Statistics.Pinball), Fz: rivals.Min(track => track.Statistics.FisslerZiegel))
        select Table(
            [
                $"At {Fault.Percent(rivals.Key.Confidence)}{(rivals.Key.Horizon > 1 ? $", {rivals.Key.Horizon} bars" : "")}", "Scored",
                "Breaches", "Rate", "Kupiec p",
                "Independence p", "Conditional coverage p", "Dynamic quantile p", "Basel zone", "Last 250", "ES ratio", "Acerbi–Székely Z₂",
                "Pinball loss", "FZ loss",
            ],
            rivals.Select(track => Row(track, rivals.Count() > 1 ? lowest : default)));

    public Html Comparisons()
    {
        var tests = book.Comparisons.Where(test => test.Track.Horizon == book.Horizon && test.Track.Confidence == book.Confidence).ToList();
        Html Cell(string row, string column, Func<TrackComparison, TestStatistic?> loss)
        {
            var test = tests.Find(
                test => (test.Track.Model, test.Against.Model) == (row, column) || (test.Track.Model, test.Against.Model) == (column, row));
            if (test is null || loss(test) is not var (statistic, p))
            {
                return row == column ? "" : Fixed(null, 0);
            }

            var signed = test.Track.Model == row ? statistic : -statistic;
            return p < Tolerance.Doubtful.PValue ? Badge(signed < 0 ? Tone.Good : Tone.Bad, Fixed(signed, 2)) : Fixed(signed + 0.0, 2);
        }

        var labels = book.Entries.Select(entry => entry.Label).ToList();
        Html Matrix(string name, Func<TrackComparison, TestStatistic?> loss) =>
            Table([$"{name} at {Fault.Percent(book.Confidence)}", .. labels],
                labels.Select(row => (Html[])[row, .. labels.Select(column => Cell(row, column, loss))]));
        return Grid([Matrix("Pinball", test => test.Pinball), Matrix("FZ loss", test => test.FisslerZiegel)]);
    }

    /// <summary>By year, month or day: the longest of which the file has several. Null if it has none, or too many.</summary>
    public Html? BreachesByPeriod()
    {
        string Name(DateTime time, string format) => time.ToString(format, CultureInfo.InvariantCulture);
        var times = book.Entries[0].Headline.Times;
        var format = Array.Find(["yyyy", "yyyy-MM", "yyyy-MM-dd"], format => times.DistinctBy(time => Name(time, format)).Count() >= 3);
        if (format is null || !book.Plan.File.HasTimes)
        {
            return null;
        }

        var periods = times.Select(time => Name(time, format)).Distinct().TakeLast(MostPeriods).ToList();
        Tone Zone(BreachCounts counts) =>
            TrafficLight.AppliesTo(book.Confidence, book.Horizon) ? ToneOf(TrafficLight.Zone(counts.Breaches, counts.Bars, book.Confidence)) : Tone.Neutral;
        Html Cell(BreachCounts counts) => Flagged(Zone(counts), Fixed(counts.Bars > 0 ? counts.Breaches : null, 0));
        return Table(["Breaches", .. periods], book.Entries.Select(entry =>
        {
            var outcomes = entry.Headline.Times.Zip(entry.Headline.Outcomes).Where(bar => !bar.Second.IsFlat)
                .ToLookup(bar => Name(bar.First, format), bar => bar.Second);
            return (Html[])[entry.Label, .. periods.Select(period => Cell(BreachCounts.Of([.. outcomes[period]])))];
        }));
    }

    public Html? WorstBreaches()
    {
        var track = book.Entries[0].Headline;
        var worst = track.Times.Zip(track.Outcomes).Where(bar => bar.Second.Breached).OrderBy(bar => bar.Second.Pnl / bar.Second.Var)
            .Take(MostBreaches);
        Html[] Cells(DateTime time, Outcome bar) => [When(time), Significant(-bar.Pnl), Significant(bar.Var), Significant(bar.Es), Fixed(-bar.Pnl / bar.Var, 2)];
        return track.Statistics.Breaches == 0
            ? null
            : Table([$"Worst breaches of {track.Model}", "Loss", "VaR", "ES", "Loss ÷ VaR"], worst.Select(bar => Cells(bar.First, bar.Second)));
    }

    public Html Attribution(ModelRecord entry)
    {
        var last = entry.Attribution[^1];
        var (var, es) = (last.Contributions.Sum(part => part.Var), last.Contributions.Sum(part => part.Es));
        var rows = last.Contributions.OrderByDescending(part => Math.Abs(part.Es)).Take(MostPositions)
            .Select(part => (Html[])[part.Symbol, Significant(part.Exposure), Significant(part.Var), Significant(part.Es), Percent(part.Es / es, 1)]);
        var whole = last.Contributions.Count > MostPositions ? $"All {last.Contributions.Count} positions" : "Book";
        return Table(
            [$"As of {When(last.AsOf)}", "Exposure", "Component VaR", "Component ES", "Share of ES"],
            [.. rows, [Strong(whole), Strong(Significant(last.Contributions.Sum(part => part.Exposure))), Strong(Significant(var)),
                Strong(Significant(es)), ""]]);
    }

    public string When(DateTime time) => book.Plan is { File.HasTimes: false, Settings.Schedule: RowSchedule }
        ? $"row {(time - book.Plan.File.First).Days + 1}"
        : time.ToString(book.Plan.Settings.Schedule.Length.IsDaily ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss' UTC'", CultureInfo.InvariantCulture);

    private static Tone ToneOf(BaselZone zone) => zone switch { BaselZone.Red => Tone.Bad, BaselZone.Yellow => Tone.Warning, _ => Tone.Good };

    private Html[] Row(Track track, (double? Pinball, double? Fz) lowest)
    {
        var statistics = track.Statistics;
        Html P(TestStatistic? test, string check) => Flagged(ToneOf(track, check), PValue(test?.PValue));
        Html Zone(BaselZone? zone) => zone is { } known ? Flagged(ToneOf(known), Names.Of(known)) : "";
        Html Loss(string text, bool best) => best ? Strong(text) : text;
        return
        [
            track.Model, Fixed(statistics.Bars, 0), Fixed(statistics.Breaches, 0), Percent(statistics.BreachRate),
            P(statistics.Kupiec, Trial.Coverage), P(statistics.Independence, Trial.Clusters), PValue(statistics.ConditionalCoverage.PValue),
            P(statistics.DynamicQuantile, Doubts.DynamicQuantile), Zone(track.Zone), Zone(track.RecentZone),
            Flagged(ToneOf(track, Trial.BreachSize), Fixed(statistics.EsRatio.Value, 3)),
            Flagged(ToneOf(track, Doubts.AcerbiSzekely), Fixed(statistics.AcerbiSzekely.Z2?.Statistic, 2)),
            Loss(Significant(statistics.Pinball), statistics.Pinball == lowest.Pinball),
            Loss(Fixed(statistics.FisslerZiegel, 4), statistics.FisslerZiegel == lowest.Fz),
        ];
    }

    /// <summary>A figure has the colour of what the verdict makes of it.</summary>
    private Tone ToneOf(Track track, string check)
    {
        var objection = book.Entries.First(entry => entry.Tracks.Contains(track)).Verdict.Objections.FirstOrDefault(
            objection => (objection.Trial.Check, objection.Trial.Confidence, objection.Trial.Horizon) == (check, track.Confidence, track.Horizon));
        return objection is null ? Tone.Neutral : objection.Rejects ? Tone.Bad : Tone.Warning;
    }
}
