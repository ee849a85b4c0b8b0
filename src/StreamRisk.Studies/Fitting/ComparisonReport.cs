using StreamRisk.Inference.Comparison;
using StreamRisk.Studies.Reports;
using static StreamRisk.Studies.Reports.Numbers;

namespace StreamRisk.Studies.Fitting;

/// <summary>A comparison in words, tables and charts.</summary>
internal static class ComparisonReport
{
    public static FitText Text(ComparisonSummary summary)
    {
        var deciding = summary.Lfo ?? summary.Loo;
        var close = deciding.Models.Skip(1).Where(model => -model.ElpdDiff < 2 * model.SeDiff).Select(model => model.Model).ToList();
        var headline = summary.Problems.Count > 0 ? "Some fits are poor: do not rely on this ranking."
            : $"{summary.Best} predicts best{(close.Count > 0 ? $"; within two standard errors of it: {string.Join(", ", close)}" : "")}.";
        var loo = Table(
            "Independent returns, by PSIS-LOO", summary.Loo, "p_loo", model => Fixed(model.PLoo, 1),
            "elpd is the summed log density of each standardised return when it is left out: higher is better. Differences are against the best.");
        TextTable[] lfo = summary.Lfo is not { } ranking ? [] :
        [
            Table(
                "All models, by leave-future-out", ranking, "fits", model => Fixed(model.Fits, 0),
                $"Each of the last {Fixed(ranking.Scored, 0)} returns is scored by the posterior of the returns before it alone, so the order of time is respected."),
        ];
        return new($"Models of {summary.Series}", $"{Fixed(summary.Observations, 0)} returns", headline, summary.Problems, summary.Warnings, [.. lfo, loo]);
    }

    public static IEnumerable<ChartGroup> Charts(ModelComparison comparison, FitInput input)
    {
        if (comparison.Lfo.Length > 0)
        {
            // The closer rivals, then the rest, which on one chart would flatten them.
            var halves = comparison.Lfo[1..].Chunk(comparison.Lfo.Length / 2);
            yield return new(
                "Scores through time", "scores.png", [.. halves.Select(models => Running(models, comparison.Lfo[0], input))],
                "A line falls while the model predicts worse than the best. A single drop means that one return decides the ranking.", Wide: true);
        }

        yield return new("Pareto k", "pareto_k.png", Array.ConvertAll(comparison.Loo, Pareto),
            "Of each return under PSIS-LOO. Above the line its score is not to be trusted.");
    }

    /// <summary>Each return's score under each model and criterion.</summary>
    public static List<(string Header, Func<int, object?> Cell)> Pointwise(ModelComparison comparison, FitInput input)
    {
        return
        [
            ("time", row => input.Times?[row]), ("return", row => input.Returns[row]),
            .. comparison.Loo.Select(scored => Column("loo", scored)), .. comparison.Lfo.Select(scored => Column("lfo", scored)),
        ];

        (string, Func<int, object?>) Column(string criterion, ScoredModel scored) =>
            ($"{criterion}_{scored.Model}", row =>
                row - (input.Returns.Length - scored.Score.Pointwise.Length) is >= 0 and var at ? scored.Score.Pointwise[at] : null);
    }

    private static TextTable Table(string title, ModelRanking ranking, string header, Func<RankedModel, string> cell, string note) => new(
        title,
        ["", "elpd", "se", "difference", "its se", header, "largest k"],
        [
            .. ranking.Models.Select(model =>
                new[] { model.Model, Fixed(model.Elpd, 1), Fixed(model.Se, 1), Fixed(model.ElpdDiff, 1), Fixed(model.SeDiff, 1), cell(model),
                    Fixed(model.MaxParetoK, 2) }),
        ],
        note);

    private static Chart Running(ScoredModel[] models, ScoredModel best, FitInput input)
    {
        var steps = Chart.Steps(best.Score.Pointwise.Length);
        var chart = new Chart($"Running difference from {best.Model}", "", "log density");
        foreach (var (index, model) in models.Index())
        {
            var total = 0.0;
            chart.Line(steps, [.. model.Score.Pointwise.Zip(best.Score.Pointwise, (own, others) => total += own - others)], Colours.Series(index), model.Model);
        }

        return input.Times is { } times ? chart.Times(times[^steps.Length..]) : chart;
    }

    private static Chart Pareto(ScoredModel scored) => new Chart(scored.Model, "return", "k")
        .Points(Chart.Steps(scored.Score.ParetoK.Length), scored.Score.ParetoK, Colours.Series(0)).Horizontal(Psis.ReliableK, Colours.Alarm);
}
