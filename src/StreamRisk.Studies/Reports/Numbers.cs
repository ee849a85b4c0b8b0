using System.Globalization;

namespace StreamRisk.Studies.Reports;

/// <summary>Figures as people read them. What is unknown is a dash, never 0.</summary>
internal static class Numbers
{
    private const string Unknown = "–";

    public static string Fixed(double? value, int decimals) =>
        value is { } known && double.IsFinite(known) ? known.ToString($"N{decimals}", CultureInfo.InvariantCulture) : Unknown;

    public static string Significant(double? value, int digits = 4) => value switch
    {
        0 => "0",
        { } known when double.IsFinite(known) => Math.Abs(known) < 1e-6
            ? known.ToString($"0.{new string('0', digits - 1)}e0", CultureInfo.InvariantCulture)
            : Fixed(known, Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(known))))),
        _ => Unknown,
    };

    public static string Percent(double? fraction, int decimals = 2) =>
        Fixed(fraction * 100, decimals) is var text and not Unknown ? text + "%" : Unknown;

    public static string PValue(double? p) => p < 0.001 ? "<0.001" : Fixed(p, 3);
}
