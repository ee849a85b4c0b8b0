using SkiaSharp;
using StreamRisk.Studies.Reports;

namespace StreamRisk.Tests.Studies.Reports;

public class ChartTests
{
    [Fact]
    public void Text_is_drawn_in_the_programs_own_font()
    {
        using var plot = ChartFont.NewPlot();
        Assert.Equal("Open Sans", ScottPlot.Fonts.GetTypeface(plot.Axes.Title.Label.FontName, bold: true, italic: false).FamilyName);
    }

    [Fact]
    public void Stacked_charts_each_show_their_own_data()
    {
        Chart Filled(int colour) => new Chart("title").Bars([0], [1], 1, Colours.Series(colour));
        using var image = SKBitmap.Decode(Chart.Stack([Filled(0), Filled(1)], 400, 300));
        Assert.Equal(
            [Colours.Series(0).ToSKColor(), Colours.Series(1).ToSKColor()],
            new[] { image.GetPixel(image.Width / 2, image.Height / 4), image.GetPixel(image.Width / 2, 3 * image.Height / 4) });
    }

    [Theory]
    [InlineData]
    [InlineData(1.0)]
    [InlineData(0.0, 0.0, 0.0)]
    [InlineData(double.NaN, double.PositiveInfinity)]
    public void Data_with_nothing_to_show_still_give_an_image(params double[] values)
    {
        var x = Chart.Steps(values.Length);
        var chart = new Chart("title").Line(x, values, Colours.Ink, "line").Points(x, values, Colours.Ink).Band(x, values, values, Colours.Ink);
        using var image = SKBitmap.Decode(chart.Histogram(values, Colours.Ink).Png(400, 200));
        Assert.Equal(2 * image.Height, image.Width);
    }

    [Fact]
    public void Years_label_the_first_bar_of_each() =>
        Assert.Equal([(184, "2020"), (550, "2021"), (915, "2022")],
            TimeTicks.Of([.. Enumerable.Range(0, 1000).Select(day => new DateTime(2019, 7, 1).AddDays(day))]));
}
