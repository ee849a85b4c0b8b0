using System.Runtime.InteropServices;

namespace StreamRisk.Models.Series;

/// <summary>The latest bars' returns, by symbol. A bar never changes once added, so a fit on another thread can share it.</summary>
internal sealed class ReturnWindow(double[] saved, int symbols)
{
    private readonly List<double[]> bars = [.. saved.Chunk(symbols)];
    private int dropped;

    public int Count => bars.Count - dropped;

    public double[] Latest => bars[^1];

    public static double[] Column(double[][] bars, int symbol) => Array.ConvertAll(bars, bar => bar[symbol]);

    /// <summary>Adds a bar, and drops all but the last <paramref name="keep"/>.</summary>
    public void Add(double[] bar, int keep)
    {
        bars.Add(bar);
        for (; Count > keep; dropped++)
        {
            bars[dropped] = [];
        }

        if (dropped > Count)
        {
            bars.RemoveRange(0, dropped);
            dropped = 0;
        }
    }

    /// <summary>At most so many bars, oldest first.</summary>
    public double[][] Last(int count) => [.. CollectionsMarshal.AsSpan(bars)[^Math.Min(count, Count)..]];

    /// <summary>The correlation about zero over those of the last bars in which both symbols have a return; 0 if either never moved.</summary>
    public double Correlation(int a, int b, int count)
    {
        double aa = 0, bb = 0, ab = 0;
        foreach (var bar in CollectionsMarshal.AsSpan(bars)[^Math.Min(count, Count)..])
        {
            if (!double.IsNaN(bar[a] * bar[b]))
            {
                (aa, bb, ab) = (aa + bar[a] * bar[a], bb + bar[b] * bar[b], ab + bar[a] * bar[b]);
            }
        }

        return aa > 0 && bb > 0 ? Math.Clamp(ab / Math.Sqrt(aa) / Math.Sqrt(bb), -1, 1) : 0;
    }

    public double[] Save() => [.. bars.SelectMany(bar => bar)];
}
