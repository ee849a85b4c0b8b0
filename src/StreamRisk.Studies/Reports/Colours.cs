using ScottPlot;

namespace StreamRisk.Studies.Reports;

/// <summary>After the palette of Okabe and Ito, which readers with colour blindness can tell apart.</summary>
internal static class Colours
{
    private static readonly Color[] Cycle = Color.FromHex(["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#5D4A9C", "#8C6D31", "#B5B82E"]);

    public static Color Ink { get; } = Color.FromHex("#1C2430");

    /// <summary>For the data that a model is drawn over.</summary>
    public static Color Muted { get; } = Color.FromHex("#A3ACB9");

    public static Color Rule { get; } = Color.FromHex("#EBEEF2");

    public static Color Alarm { get; } = Color.FromHex("#D0342C");

    public static Color Series(int index) => Cycle[index % Cycle.Length];
}
