using ScottPlot;
using StreamRisk.Models.Backtests;
using StreamRisk.Studies.Backtesting.Plans;
using StreamRisk.Studies.Backtesting.Results;
using StreamRisk.Studies.Reports;

namespace StreamRisk.Studies.Backtesting.Report;

/// <summary>The charts of one book, at its highest confidence and first horizon. Each model keeps its colour throughout.</summary>
internal sealed class BookCharts(BookResult book)
{
    private const int MostSymbols = 7;
    private readonly DateTime[] times = [.. book.Entries.SelectMany(entry => entry.Headline.Times).Distinct().Order()];
    private readonly string level = Fault.Percent(book.Confidence);

    private string Unit => book.Plan.Settings.Schedule is RowSchedule ? "share of the book" : book.Plan.Settings.Currency;

    /// <summary>One for each model, all on one scale.</summary>
    public IEnumerable<Chart> VarAgainstPnl()
    {
        var all = book.Entries.SelectMany(entry => entry.Headline.Outcomes).ToList();

        // Each P&L is in view, but the few VaRs that cover a night would squash all the others.
        var highVar = all.Select(outcome => outcome.Var).OrderDescending().ElementAt(all.Count / 300);
        var (low, high) = (Math.Min(all.Min(outcome => outcome.Pnl), -highVar), all.Max(outcome => Math.Max(outcome.Pnl, -outcome.Var)));
        var margin = high > low ? 0.06 * (high - low) : 1;
        foreach (var (index, entry) in book.Entries.Index())
        {
            var (x, outcomes) = (Places(entry.Headline), entry.Headline.Outcomes);
            yield return Timed(new Chart($"{book.Name}: {entry.Label}, {level} VaR against P&L", yLabel: Unit), times)
                .Points(x, [.. outcomes.Select(outcome => outcome.Pnl)], Colours.Muted, "P&L", x.Length > 2000 ? 2 : 3)
                .Line(x, [.. outcomes.Select(outcome => -outcome.Es)], Colours.Series(index).WithAlpha(0.3), "ES", 0.8f)
                .Line(x, [.. outcomes.Select(outcome => -outcome.Var)], Colours.Series(index), "VaR", 1)
                .Points(x, [.. outcomes.Select(outcome => outcome.Breached ? outcome.Pnl : double.NaN)], Colours.Alarm,
                    $"Breach ({entry.Headline.Statistics.Breaches})", 5)
                .With(plot => plot.Axes.SetLimitsY(low - margin, high + margin));
        }
    }

    public Chart BreachesOverTime()
    {
        var (bars, tail) = (Chart.Steps(times.Length), book.Confidence.Tail);
        var atRisk = BarsAtRisk();
        var reach = Array.ConvertAll(atRisk, count => 1.96 * Math.Sqrt(count * tail * (1 - tail)));
        var chart = Timed(new Chart($"{book.Name}: breaches of the {level} VaR so far, less those expected", yLabel: "breaches"), times)
            .Band(bars, [.. reach.Select((each, bar) => -Math.Min(each, atRisk[bar] * tail))], reach, Colours.Muted, "95% range of a correct model");
        foreach (var (index, entry) in book.Entries.Index())
        {
            var excess = 0.0;
            double[] path = [.. entry.Headline.Outcomes.Select(outcome => excess += outcome.IsFlat ? 0 : (outcome.Breached ? 1 : 0) - tail)];
            chart.Line(Places(entry.Headline), path, Colours.Series(index), entry.Label, 1.5f);
        }

        return chart;
    }

    public Chart BreachTimes()
    {
        var chart = Timed(new Chart($"{book.Name}: when the {level} VaR was breached"), times);
        foreach (var (index, entry) in book.Entries.Index())
        {
            var breaches = Places(entry.Headline).Where((_, bar) => entry.Headline.Outcomes[bar].Breached).ToArray();
            chart.With(plot =>
                plot.Add.Markers(breaches, [.. breaches.Select(_ => (double)-index)], MarkerShape.VerticalBar, 16, Colours.Series(index)));
        }

        return chart.With(plot =>
        {
            plot.Axes.Left.SetTicks([.. book.Entries.Select((_, index) => (double)-index)], [.. book.Entries.Select(entry => entry.Label)]);
            plot.Axes.SetLimits(-0.005 * times.Length, 1.005 * times.Length, 0.4 - book.Entries.Count, 0.6);
        });
    }

    /// <summary>Components above zero are stacked upwards, and hedges downwards.</summary>
    public Chart Attribution(ModelRecord entry)
    {
        var samples = entry.Attribution;
        var bySymbol = samples.SelectMany((forecast, sample) => forecast.Contributions.Select(part => (part, sample)))
            .GroupBy(item => item.part.Symbol);
        var ranked = bySymbol.OrderByDescending(symbol => symbol.Sum(item => Math.Abs(item.part.Es))).ToList();
        var chart = Timed(
            new Chart($"{book.Name}: components of the {level} ES of {entry.Label}", yLabel: Unit), [.. samples.Select(forecast => forecast.AsOf)]);
        var (x, above, below) = (Chart.Steps(samples.Count), new double[samples.Count], new double[samples.Count]);
        foreach (var layer in ranked.Index().GroupBy(symbol => Math.Min(symbol.Index, MostSymbols), symbol => symbol.Item))
        {
            var es = new double[samples.Count];
            layer.SelectMany(symbol => symbol).ToList().ForEach(item => es[item.sample] += item.part.Es);
            double[] up = [.. above.Zip(es, (sum, part) => sum + Math.Max(part, 0))], down = [.. below.Zip(es, (sum, part) => sum + Math.Min(part, 0))];
            var (colour, label) = layer.Count() > 1 ? (Colours.Muted, $"{layer.Count()} others") : (Colours.Series(layer.Key), layer.First().Key);
            chart.Band(x, above, up, colour, label, 0.85).Band(x, below, down, colour, opacity: 0.85);
            (above, below) = (up, down);
        }

        return chart;
    }

    /// <summary>Up to each bar, the number on which the book held something.</summary>
    private int[] BarsAtRisk()
    {
        var held = book.Entries.SelectMany(entry => entry.Headline.Times.Where((_, bar) => !entry.Headline.Outcomes[bar].IsFlat)).ToHashSet();
        var count = 0;
        return Array.ConvertAll(times, time => held.Contains(time) ? ++count : count);
    }

    private Chart Timed(Chart chart, IReadOnlyList<DateTime> axis) => book.Plan.File.HasTimes ? chart.Times(axis) : chart;

    private double[] Places(Track track) => [.. track.Times.Select(time => (double)Array.BinarySearch(times, time))];
}
