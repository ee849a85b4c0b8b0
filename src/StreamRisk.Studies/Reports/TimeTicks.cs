using System.Globalization;

namespace StreamRisk.Studies.Reports;

/// <summary>Labels for an axis that counts bars, so that nights and weekends take no room.</summary>
internal static class TimeTicks
{
    private const int Most = 10;
    private static readonly string[] Formats = ["yyyy", "MMM yyyy", "d MMM yyyy", "d MMM HH':00'", "HH:mm", "HH:mm:ss"];

    /// <summary>Marks the first bar of each year, month, day, hour or minute: the longest of which several begin.</summary>
    public static (double Bar, string Label)[] Of(IReadOnlyList<DateTime> times)
    {
        (double Bar, string Label)[] ticks = [];
        foreach (var format in Formats)
        {
            var labels = times.Select(time => time.ToString(format, CultureInfo.InvariantCulture)).ToArray();
            ticks = [.. Enumerable.Range(0, labels.Length).Skip(1).Where(bar => labels[bar] != labels[bar - 1])
                .Select(bar => ((double)bar, labels[bar]))];
            if (ticks.Length >= Math.Min(3, labels.Length - 1))
            {
                break;
            }
        }

        var step = (ticks.Length + Most - 1) / Most;
        return [.. ticks.Where((_, index) => index % step == 0)];
    }
}
