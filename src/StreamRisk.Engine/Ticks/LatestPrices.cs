using StreamRisk.Engine.Journal;

namespace StreamRisk.Engine.Ticks;

/// <summary>Conflates ticks to the latest of each symbol in each bar.</summary>
internal sealed class LatestPrices(IReadOnlyList<string> symbols)
{
    private readonly int[] newest = new int[symbols.Count];
    private Entry[] entries = new Entry[64];

    public int Count { get; private set; }

    public void Put(in Tick tick, DateTime barEnd)
    {
        var index = newest[tick.Symbol];
        if (index < Count && entries[index].Symbol == tick.Symbol && entries[index].BarEnd == barEnd)
        {
            ref var entry = ref entries[index];
            if (tick.Time > entry.Time || (tick.Time == entry.Time && tick.Offset >= entry.Offset))
            {
                (entry.Time, entry.Price, entry.Offset) = (tick.Time, tick.Price, tick.Offset);
            }

            entry.Ticks++;
            return;
        }

        if (Count == entries.Length)
        {
            Array.Resize(ref entries, 2 * Count);
        }

        newest[tick.Symbol] = Count;
        entries[Count++] = new(tick.Symbol, barEnd, tick.Time, tick.Price, tick.Offset, 1);
    }

    public PriceColumns Drain()
    {
        var columns = new PriceColumns(new string[Count], new long[Count], new double[Count], new long[Count], new int[Count]);
        for (var i = 0; i < Count; i++)
        {
            var entry = entries[i];
            (columns.Symbols[i], columns.Times[i], columns.Prices[i]) = (symbols[entry.Symbol], entry.Time.Ticks, entry.Price);
            (columns.Offsets[i], columns.Ticks[i]) = (entry.Offset, entry.Ticks);
        }

        Count = 0;
        return columns;
    }

    private record struct Entry(int Symbol, DateTime BarEnd, DateTime Time, double Price, long Offset, int Ticks);
}
