namespace StreamRisk.Models.Rolling;

/// <summary>The latest bars' returns, by symbol. A bar never changes once added, so a fit on another thread can share it.</summary>
internal sealed class ReturnWindow
{
    private readonly Queue<double[]> bars = new();

    /// <param name="savedIndex">For each symbol, its place among the <paramref name="savedSymbols"/> of <paramref name="saved"/>, or −1.</param>
    public ReturnWindow(int[] savedIndex, double[] saved, int savedSymbols)
    {
        for (var start = 0; start < saved.Length; start += savedSymbols)
        {
            bars.Enqueue([.. savedIndex.Select(index => index < 0 ? double.NaN : saved[start + index])]);
        }
    }

    public int Count => bars.Count;

    public static double[] Column(double[][] bars, int symbol) => Array.ConvertAll(bars, bar => bar[symbol]);

    /// <summary>Adds a bar, and drops all but the last <paramref name="keep"/>.</summary>
    public void Add(double[] bar, int keep)
    {
        bars.Enqueue(bar);
        while (bars.Count > keep)
        {
            bars.Dequeue();
        }
    }

    /// <summary>At most so many bars, oldest first.</summary>
    public double[][] Last(int count) => [.. bars.Skip(bars.Count - count)];

    public double[] Save() => [.. bars.SelectMany(bar => bar)];
}
