using System.Globalization;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace StreamRisk.Studies.Reports;

/// <summary>A chart in the reports' style. Points that are not finite are left out.</summary>
internal sealed class Chart
{
    public const int FullWidth = 1100, HalfWidth = 540;
    private const float Sharpness = 1.5f;
    private readonly List<Action<Plot>> layers = [];
    private bool legend;

    public Chart(string title, string xLabel = "", string yLabel = "")
    {
        Title = title;
        layers.Add(plot => Style(plot, xLabel, yLabel));
    }

    public string Title { get; }

    /// <summary>0, 1, 2, …: the positions of bars or draws.</summary>
    public static double[] Steps(int count) => [.. Enumerable.Range(0, count).Select(step => (double)step)];

    /// <summary>One image of several charts, each below the one before.</summary>
    public static byte[] Stack(IReadOnlyList<Chart> charts, int width = FullWidth, int heightOfEach = 340)
    {
        int across = (int)(width * Sharpness), down = (int)(heightOfEach * Sharpness);
        using var surface = SkiaSharp.SKSurface.Create(new SkiaSharp.SKImageInfo(across, down * charts.Count));
        foreach (var (index, chart) in charts.Index())
        {
            using var plot = ChartFont.NewPlot();
            chart.layers.ForEach(layer => layer(plot));
            using var image = plot.GetImage(across, down);
            using var bitmap = SkiaSharp.SKBitmap.Decode(image.GetImageBytes(ImageFormat.Bmp));
            surface.Canvas.DrawBitmap(bitmap, 0, index * down);
        }

        using var pixels = surface.PeekPixels();
        using var png = pixels.Encode(new SkiaSharp.SKPngEncoderOptions(SkiaSharp.SKPngEncoderFilterFlags.None, 6))!;
        return png.ToArray();
    }

    public byte[] Png(int width = FullWidth, int height = 340) => Stack([this], width, height);

    public Html Inline(int width = FullWidth, int height = 340) => Blocks.Image(Png(width, height), Title);

    /// <summary>Labels the x axis, on which <see cref="Steps"/> stand, with the time of each.</summary>
    public Chart Times(IReadOnlyList<DateTime> times) => Draw(null, plot =>
    {
        var ticks = TimeTicks.Of(times);
        plot.Axes.Bottom.SetTicks([.. ticks.Select(tick => tick.Bar)], [.. ticks.Select(tick => tick.Label)]);
    });

    public Chart Line(IReadOnlyList<double> x, IReadOnlyList<double> y, Color colour, string? label = null, float width = 1.3f, bool dashed = false) =>
        Draw(label, plot =>
        {
            var line = plot.Add.ScatterLine(Finite(x, y), colour);
            (line.LineWidth, line.LinePattern, line.LegendText) = (width, dashed ? LinePattern.DenselyDashed : LinePattern.Solid, label ?? "");
        });

    public Chart Points(IReadOnlyList<double> x, IReadOnlyList<double> y, Color colour, string? label = null, float size = 3) => Draw(label, plot =>
    {
        var points = plot.Add.ScatterPoints(Finite(x, y), colour);
        (points.MarkerSize, points.LegendText) = (size, label ?? "");
    });

    public Chart Band(
        IReadOnlyList<double> x, IReadOnlyList<double> low, IReadOnlyList<double> high, Color colour, string? label = null, double opacity = 0.25) =>
        Draw(label, plot =>
        {
            var band = plot.Add.Polygon([.. Finite(x, low), .. Finite(x, high).AsEnumerable().Reverse()]);
            (band.FillColor, band.LineWidth, band.LegendText) = (colour.WithAlpha(opacity), 0, label ?? "");
        });

    public Chart Bars(IReadOnlyList<double> x, IReadOnlyList<double> heights, double width, Color colour, string? label = null) => Draw(label, plot =>
    {
        Bar[] bars = [.. Finite(x, heights)
            .Select(top => new Bar { Position = top.X, Value = top.Y, Size = width, FillColor = colour, LineWidth = 0 })];
        plot.Add.Bars(bars).LegendText = label ?? "";
    });

    /// <summary>As a density, so that a fitted one can be drawn over it. Values outside <paramref name="range"/> count but are not shown.</summary>
    public Chart Histogram(IReadOnlyList<double> values, Color colour, string? label = null, int bins = 40, (double Low, double High)? range = null)
    {
        var finite = values.Where(double.IsFinite).ToArray();
        var (low, high) = range ?? (finite.DefaultIfEmpty().Min(), finite.DefaultIfEmpty().Max());
        var width = high > low ? (high - low) / bins : 1;
        var density = new double[bins];
        foreach (var value in finite.Where(value => value >= low && value <= high))
        {
            density[Math.Min((int)((value - low) / width), bins - 1)] += 1 / (finite.Length * width);
        }

        return Bars([.. Steps(bins).Select(bin => low + (bin + 0.5) * width)], density, 0.92 * width, colour, label);
    }

    public Chart Vertical(double x, Color colour, string? label = null) =>
        Draw(label, plot => plot.Add.VerticalLine(x, 1.3f, colour, LinePattern.DenselyDashed).LegendText = label ?? "");

    public Chart Horizontal(double y, Color colour, string? label = null) =>
        Draw(label, plot => plot.Add.HorizontalLine(y, 1.3f, colour, LinePattern.DenselyDashed).LegendText = label ?? "");

    /// <summary>Anything else that ScottPlot can do.</summary>
    public Chart With(Action<Plot> layer) => Draw(null, layer);

    private Chart Draw(string? label, Action<Plot> layer)
    {
        legend |= label is not null;
        layers.Add(layer);
        return this;
    }

    private static Coordinates[] Finite(IReadOnlyList<double> x, IReadOnlyList<double> y) =>
        [.. x.Zip(y, (across, up) => new Coordinates(across, up)).Where(point => double.IsFinite(point.X) && double.IsFinite(point.Y))];

    private void Style(Plot plot, string xLabel, string yLabel)
    {
        plot.ScaleFactor = Sharpness;
        plot.Title(Title.ReplaceLineEndings(" "), 15);
        plot.XLabel(xLabel, 12);
        plot.YLabel(yLabel, 12);
        plot.Axes.Color(Colours.Ink);
        plot.Axes.FrameColor(Colours.Muted);
        plot.Axes.Top.FrameLineStyle.Width = plot.Axes.Right.FrameLineStyle.Width = 0;
        plot.Axes.Margins(0.01, 0.05);
        plot.Grid.MajorLineColor = Colours.Rule;
        foreach (var axis in new IAxis[] { plot.Axes.Left, plot.Axes.Bottom })
        {
            axis.TickGenerator = new NumericAutomatic { LabelFormatter = Tick, TickDensity = 0.7 };
            (axis.MinorTickStyle.Length, axis.MajorTickStyle.Color, axis.TickLabelStyle.FontSize) = (0, Colours.Muted, 11);
        }

        if (legend)
        {
            plot.ShowLegend(Edge.Bottom).Padding = new(0, 2);
            (plot.Legend.TightHorizontalWrapping, plot.Legend.InterItemPadding) = (true, new(8, 3));
            (plot.Legend.OutlineWidth, plot.Legend.ShadowColor, plot.Legend.FontSize) = (0, Colors.Transparent, 12);
        }
    }

    private static string Tick(double value) => (Math.Round(value, 12) + 0.0).ToString("#,0.############", CultureInfo.InvariantCulture);
}
