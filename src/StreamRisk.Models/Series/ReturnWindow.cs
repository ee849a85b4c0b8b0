using System.Runtime.InteropServices;

namespace StreamRisk.Models.Series;

/// <summary>
/// The latest bars' returns, by symbol, with NaN where there is none. A bar's array never changes once added, so a fit on another
/// thread can share it.
/// </summary>
internal sealed class ReturnWindow
{
    /// <summary>To find so many returns of a symbol, no more than this multiple of bars is searched. A stock trades in a fifth of a week's hours.</summary>
    public const int MostBarsPerReturn = 6;

    private readonly List<double[]> bars = [];
    private readonly int[] observations;
    private int dropped;

    public ReturnWindow(double[] saved, int symbols)
    {
        observations = new int[symbols];
        foreach (var bar in saved.Chunk(symbols))
        {
            Add(bar);
        }
    }

    public int Count => bars.Count - dropped;

    public double[] Latest => bars[^1];

    /// <summary>Oldest first. It holds until the window changes.</summary>
    public ReadOnlySpan<double[]> Bars => CollectionsMarshal.AsSpan(bars)[dropped..];

    /// <summary>Of the symbol that has the most.</summary>
    public int MostObservations => observations.Max();

    /// <summary>A symbol's returns, with NaN in place of all but its latest <paramref name="count"/>.</summary>
    public static double[] Column(double[][] bars, int symbol, int count)
    {
        var column = Array.ConvertAll(bars, bar => bar[symbol]);
        var first = column.Length;
        for (var found = 0; first > 0 && found < count;)
        {
            first--;
            found += double.IsNaN(column[first]) ? 0 : 1;
        }

        column.AsSpan(0, first).Fill(double.NaN);
        return column;
    }

    public int Observations(int symbol) => observations[symbol];

    public void Add(double[] bar)
    {
        bars.Add(bar);
        Tally(bar, 1);
    }

    public void RemoveLatest()
    {
        Tally(bars[^1], -1);
        bars.RemoveAt(bars.Count - 1);
    }

    /// <summary>Drops the oldest bars, as far as each symbol keeps so many returns of its own.</summary>
    public void Trim(int returns)
    {
        while (Count > returns && (Count > (long)MostBarsPerReturn * returns || !IsNeeded(bars[dropped], returns)))
        {
            Tally(bars[dropped], -1);
            bars[dropped++] = [];
        }

        if (dropped > Count)
        {
            bars.RemoveRange(0, dropped);
            dropped = 0;
        }
    }

    public void Replace(int symbol, int barsAgo, double value)
    {
        double[] bar = [.. bars[^(barsAgo + 1)]];
        observations[symbol] += (double.IsNaN(value) ? 0 : 1) - (double.IsNaN(bar[symbol]) ? 0 : 1);
        bar[symbol] = value;
        bars[^(barsAgo + 1)] = bar;
    }

    public void Forget(int symbol)
    {
        for (var barsAgo = 0; barsAgo < Count; barsAgo++)
        {
            Replace(symbol, barsAgo, double.NaN);
        }
    }

    /// <summary>At most so many bars, oldest first.</summary>
    public double[][] Last(int count) => [.. Bars[^Math.Min(count, Count)..]];

    /// <summary>The fewest bars, oldest first, that hold each symbol's last so many returns before the latest <paramref name="skipped"/> bars.</summary>
    public double[][] Covering(int returns, int skipped)
    {
        var searched = Bars[..^skipped];
        var found = new int[observations.Length];
        var needed = Math.Min(returns, searched.Length);
        for (var back = 1; back <= Math.Min((long)MostBarsPerReturn * returns, searched.Length); back++)
        {
            for (var symbol = 0; symbol < found.Length; symbol++)
            {
                if (!double.IsNaN(searched[^back][symbol]) && ++found[symbol] <= returns)
                {
                    needed = Math.Max(needed, back);
                }
            }
        }

        return [.. searched[^needed..]];
    }

    /// <summary>
    /// The correlation about zero over the last bars, at most <paramref name="count"/>, in which both symbols have a return, and the
    /// number of those bars. It is 0 if either never moved.
    /// </summary>
    public (double Value, int Bars) Correlation(int a, int b, int count)
    {
        var searched = Bars[^(int)Math.Min((long)MostBarsPerReturn * count, Count)..];
        var first = searched.Length;
        var shared = 0;
        while (first > 0 && shared < count)
        {
            first--;
            shared += double.IsNaN(searched[first][a] * searched[first][b]) ? 0 : 1;
        }

        double aa = 0, bb = 0, ab = 0;
        foreach (var bar in searched[first..])
        {
            if (!double.IsNaN(bar[a] * bar[b]))
            {
                aa += bar[a] * bar[a];
                bb += bar[b] * bar[b];
                ab += bar[a] * bar[b];
            }
        }

        return (aa > 0 && bb > 0 ? Math.Clamp(ab / Math.Sqrt(aa) / Math.Sqrt(bb), -1, 1) : 0, shared);
    }

    public double[] Save() => [.. bars.SelectMany(bar => bar)];

    private bool IsNeeded(double[] oldest, int returns)
    {
        for (var symbol = 0; symbol < oldest.Length; symbol++)
        {
            if (!double.IsNaN(oldest[symbol]) && observations[symbol] <= returns)
            {
                return true;
            }
        }

        return false;
    }

    private void Tally(double[] bar, int change)
    {
        for (var symbol = 0; symbol < bar.Length; symbol++)
        {
            observations[symbol] += double.IsNaN(bar[symbol]) ? 0 : change;
        }
    }
}
