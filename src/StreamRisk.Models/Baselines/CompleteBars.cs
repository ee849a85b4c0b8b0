using System.Numerics;

namespace StreamRisk.Models.Baselines;

/// <summary>
/// The latest bars, with each hole filled by an earlier return of the same symbol: a missing return is no zero. Symbols that
/// lack the same bar take their returns from the same earlier bar, and so keep their correlation. An earlier bar goes to the
/// hole in which the other symbols moved most as they did then, which keeps most of the correlation with those too.
/// </summary>
internal sealed class CompleteBars
{
    private const int Word = 64;

    private readonly double[][] bars;
    private readonly int[] symbols;

    // For each bar, a bit for each place among the symbols.
    private readonly ulong[][] holes;
    private readonly int[] holesLeft;
    private readonly double[] inverseScales;

    private CompleteBars(double[][] latest, int[] symbols)
    {
        this.symbols = symbols;
        bars = Array.ConvertAll(latest, bar => bar.ToArray());
        holes = Array.ConvertAll(latest, bar => Bits(place => double.IsNaN(bar[symbols[place]])));
        holesLeft = Array.ConvertAll(symbols, symbol => latest.Count(bar => double.IsNaN(bar[symbol])));
        inverseScales = Array.ConvertAll(symbols, symbol => InverseScale(latest, symbol));
    }

    /// <summary>So many bars, oldest first, that hold each symbol's latest returns. A symbol with fewer repeats them, the latest first.</summary>
    /// <param name="history">Oldest first. At least <paramref name="count"/> bars.</param>
    /// <param name="symbols">Those that are to have no hole. Each has a return in the history.</param>
    public static double[][] Of(ReadOnlySpan<double[]> history, int count, int[] symbols)
    {
        var latest = history[^count..].ToArray();
        if (!latest.Any(bar => Array.Exists(symbols, symbol => double.IsNaN(bar[symbol]))))
        {
            return latest;
        }

        var filled = new CompleteBars(latest, symbols);
        for (var back = count; filled.holesLeft.AsSpan().ContainsAnyExcept(0); back++)
        {
            filled.Take(history[^(back % history.Length + 1)]);
        }

        return filled.bars;
    }

    private static double InverseScale(double[][] latest, int symbol)
    {
        var scale = latest.Select(bar => Math.Abs(bar[symbol])).Where(double.IsFinite).DefaultIfEmpty().Average();
        return scale > 0 ? 1 / scale : 0;
    }

    private static int SharedBits(ulong[] first, ulong[] second)
    {
        var count = 0;
        for (var word = 0; word < first.Length; word++)
        {
            count += BitOperations.PopCount(first[word] & second[word]);
        }

        return count;
    }

    private ulong[] Bits(Func<int, bool> isSet)
    {
        var bits = new ulong[(symbols.Length + Word - 1) / Word];
        for (var place = 0; place < symbols.Length; place++)
        {
            bits[place / Word] |= isSet(place) ? 1UL << (place % Word) : 0;
        }

        return bits;
    }

    private void Take(double[] donor)
    {
        var wanted = Bits(place => holesLeft[place] > 0 && !double.IsNaN(donor[symbols[place]]));
        while (wanted.AsSpan().ContainsAnyExcept(0UL))
        {
            var bar = BestBar(donor, wanted);
            for (var word = 0; word < wanted.Length; word++)
            {
                var taken = wanted[word] & holes[bar][word];
                wanted[word] ^= taken;
                holes[bar][word] ^= taken;
                for (; taken != 0; taken &= taken - 1)
                {
                    var place = word * Word + BitOperations.TrailingZeroCount(taken);
                    bars[bar][symbols[place]] = donor[symbols[place]];
                    holesLeft[place]--;
                }
            }
        }
    }

    // Of the bars that have room for most of the wanted symbols, the one most like the donor.
    private int BestBar(double[] donor, ulong[] wanted)
    {
        var room = Array.ConvertAll(holes, own => SharedBits(own, wanted));
        var most = room.Max();
        return Enumerable.Range(0, bars.Length).Where(bar => room[bar] == most).MinBy(bar => Distance(bars[bar], donor));
    }

    private double Distance(double[] bar, double[] donor)
    {
        double squares = 0;
        var compared = 0;
        for (var place = 0; place < symbols.Length; place++)
        {
            var difference = (bar[symbols[place]] - donor[symbols[place]]) * inverseScales[place];
            if (!double.IsNaN(difference))
            {
                squares += difference * difference;
                compared++;
            }
        }

        return compared > 0 ? squares / compared : double.MaxValue;
    }
}
