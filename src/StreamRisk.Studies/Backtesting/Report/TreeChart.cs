using ScottPlot;
using StreamRisk.Models.Vines;
using StreamRisk.Studies.Reports;

namespace StreamRisk.Studies.Backtesting.Report;

/// <summary>A vine's first tree, growing to the right from its best-connected symbol. An edge is as thick as its Kendall's τ.</summary>
internal sealed class TreeChart
{
    public const int MostEdges = 60;
    private readonly IReadOnlyList<EdgeCard> edges;
    private readonly Dictionary<string, Coordinates> places = [];
    private int leaves;

    public TreeChart(IReadOnlyList<EdgeCard> edges)
    {
        this.edges = edges;
        foreach (var node in edges.SelectMany(edge => new[] { edge.A, edge.B }).CountBy(node => node).OrderByDescending(node => node.Value))
        {
            if (!places.ContainsKey(node.Key))
            {
                Place(node.Key, 0);
            }
        }
    }

    public Html Inline(string title) => new Chart(title).With(Draw).Inline(height: 90 + 30 * Math.Max(leaves, 3));

    /// <summary>Gives each leaf a row of its own, and centres each other node on its children.</summary>
    private double Place(string node, int depth)
    {
        places[node] = default;
        var children = edges.Where(edge => edge.A == node || edge.B == node).Select(edge => edge.A == node ? edge.B : edge.A);
        var rows = children.Where(child => !places.ContainsKey(child)).Select(child => Place(child, depth + 1)).ToList();
        places[node] = new(depth, rows.Count > 0 ? (rows[0] + rows[^1]) / 2 : -leaves++);
        return places[node].Y;
    }

    private void Draw(Plot plot)
    {
        foreach (var edge in edges)
        {
            var line = plot.Add.Line(places[edge.A], places[edge.B]);
            (line.LineWidth, line.Color) = ((float)(0.5 + 7 * Math.Abs(edge.Tau)), Colours.Series(edge.Tau < 0 ? 1 : 0).WithAlpha(0.55));
        }

        foreach (var (node, place) in places)
        {
            var label = plot.Add.Text(node.ReplaceLineEndings(" "), place).LabelStyle;
            (label.Alignment, label.FontSize, label.ForeColor, label.Padding) = (Alignment.MiddleCenter, 12, Colours.Ink, 4);
            (label.BackgroundColor, label.BorderColor, label.BorderWidth, label.BorderRadius) = (Colors.White, Colours.Muted, 1, 4);
        }

        plot.Axes.SetLimits(-0.6, places.Values.Max(place => place.X) + 0.6, 0.3 - leaves, 0.7);
        plot.HideGrid();
        plot.Axes.Left.IsVisible = plot.Axes.Bottom.IsVisible = false;
    }
}
