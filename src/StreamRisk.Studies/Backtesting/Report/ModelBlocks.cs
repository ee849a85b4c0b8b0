using StreamRisk.Models.Specification;
using StreamRisk.Models.Vines;
using StreamRisk.Studies.Backtesting.Results;
using StreamRisk.Studies.Reports;
using static StreamRisk.Studies.Reports.Blocks;
using static StreamRisk.Studies.Reports.Numbers;

namespace StreamRisk.Studies.Backtesting.Report;

/// <summary>What a report says of the models themselves.</summary>
internal static class ModelBlocks
{
    private const int MostRefusals = 20;

    public static string Describe(ModelSpec spec) => spec.Kind switch
    {
        ModelKind.Hs => "historical simulation over 250 bars",
        ModelKind.Ewma => "Gaussian, exponentially weighted covariance",
        ModelKind.Fhs => $"GJR-filtered historical simulation; window {spec.Window}, refit every {spec.RefitEvery}",
        ModelKind.Dcc => $"DCC-GARCH; window {spec.Window}, refit every {spec.RefitEvery}",
        _ => $"{spec.Name} on {Names.Of(spec.Volatility)}-{Names.Of(spec.Innovations)} marginals ({Names.Of(spec.Estimation)}); window "
            + $"{spec.Window}, refit every {spec.RefitEvery}",
    };

    public static IEnumerable<Html> FirstTree(string name, VineCard card)
    {
        var edges = card.Trees.Count > 0 ? card.Trees[0].Edges : [];
        yield return Paragraph(
            $"{name} at the last bar: {card.Structure} form, {card.Parameters} parameters, fitted to {Fixed(card.Observations, 0)} bars. "
            + $"An equal-weight book drawn from it has {Fixed(card.DispersionRatio, 3)} times the observed spread."
            + (card.RecentShare > 0 ? $" {Percent(card.RecentShare, 0)} of each correlation is that of the recent bars." : "")
            + (card.Unjoined.Count > 0 ? $" Drawn independently: {string.Join(", ", card.Unjoined)}." : "")
            + string.Concat(card.Twins.Select(twin => $" {twin.Symbol} all but repeats {twin.Follows}.")));
        if (edges.Count is > 0 and <= TreeChart.MostEdges)
        {
            yield return new TreeChart(edges).Inline($"First tree of {name}");
            yield return Note("An edge is as thick as its Kendall's τ, and orange where that is negative.");
        }

        if (edges.Count > 0)
        {
            var moves = edges.Any(edge => edge.Gas is not null);
            string[] gas = moves ? ["GAS ω", "GAS A", "GAS B"] : [];
            var strongest = edges.OrderByDescending(edge => Math.Abs(edge.Tau)).Take(TreeChart.MostEdges);
            yield return Table(["Pair", "Family", "Parameters", "Kendall's τ", "Lower tail", "Upper tail", .. gas],
                strongest.Select(edge => Row(edge, moves)), textColumns: 3);
        }
    }

    public static IEnumerable<Html> Fits(UniverseResult universe)
    {
        yield return Table(["Model", "What it is", "Fits adopted", "Fits refused", "Health alarms"], universe.Shown.Select(model => (Html[])
        [
            model.Contender.Label, Describe(model.Contender.Spec), Fixed(model.FitsAdopted, 0), Fixed(model.FitsRefused.Count, 0),
            Fixed(model.Alarms.Count(alarm => alarm.Measure == "health"), 0),
        ]), textColumns: 2);
        var refused = universe.Shown.SelectMany(model => model.FitsRefused.TakeLast(MostRefusals).Select(fit => (Html[])
            [model.Contender.Label, Html.Of($"{fit.Time:yyyy-MM-dd}"), fit.Symbol ?? fit.Model, fit.Reason])).ToList();
        if (refused.Count > 0)
        {
            yield return Folded("The latest fits that were refused", [Table(["Model", "Date", "Of", "Reason"], refused, textColumns: 4)]);
        }
    }

    private static Html[] Row(EdgeCard edge, bool dynamic) =>
    [
        $"{edge.A} – {edge.B}", edge.Family + (edge.Rotation == 0 ? "" : $", rotated {edge.Rotation}°"),
        string.Join(", ", edge.Parameters.Select(parameter => $"{parameter.Key} {Significant(parameter.Value, 3)}")),
        Fixed(edge.Tau, 3), Fixed(edge.LowerTail, 3), Fixed(edge.UpperTail, 3),
        .. dynamic ? (Html[])[Fixed(edge.Gas?.Omega, 4), Fixed(edge.Gas?.A, 4), Fixed(edge.Gas?.B, 4)] : [],
    ];
}
