using ScottPlot;
using SkiaSharp;

namespace StreamRisk.Studies.Reports;

/// <summary>Open Sans from inside the program, so that charts look the same on a machine with no fonts.</summary>
internal sealed class ChartFont : IFontResolver
{
    private const string Name = "StreamRisk Open Sans";
    private readonly SKTypeface typeface = SKTypeface.FromStream(typeof(ChartFont).Assembly.GetManifestResourceStream("Reports/font.ttf"));

    static ChartFont()
    {
        Fonts.FontResolvers.Insert(0, new ChartFont());
        Fonts.Default = Name;
    }

    public static Plot NewPlot() => new();

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) => typeface;

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) => typeface;
}
