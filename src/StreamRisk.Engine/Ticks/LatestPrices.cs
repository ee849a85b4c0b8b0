using StreamRisk.Engine.Journal;

namespace StreamRisk.Engine.Ticks;

/// <summary>Conflates ticks as <see cref="PriceCells"/> says. A refused price never hides a good one.</summary>
internal sealed class LatestPrices(IReadOnlyList<string> symbols)
{
    private readonly int[] newest = new int[symbols.Count];
    private Entry[] entries = new Entry[64];

    public int Count { get; private set; }

    public void Put(in Tick tick)
    {
        var written = tick.Written == default ? tick.Time : tick.Written;
        var entry = new Entry(tick.Symbol, tick.Time.Ticks, tick.Price, tick.Offset, written.Ticks, Ticks: 1, Rank: 1);
        var index = newest[tick.Symbol];
        if (index < Count && entries[index].SharesSecondWith(entry))
        {
            ref var kept = ref entries[index];
            var follows = entry.Follows(kept);
            if (PriceCells.ShareTenth(kept.Time, entry.Time) || (follows && kept.Rank == PriceCells.MostInASecond))
            {
                kept = (follows ? entry : kept) with { Ticks = kept.Ticks + 1, Rank = kept.Rank };
                return;
            }

            entry = entry with { Rank = follows ? kept.Rank + 1 : 1 };
        }

        if (Count == entries.Length)
        {
            Array.Resize(ref entries, 2 * Count);
        }

        newest[tick.Symbol] = Count;
        entries[Count++] = entry;
    }

    public PriceColumns Drain()
    {
        var columns = new PriceColumns(new string[Count], new long[Count], new double[Count], new long[Count], new int[Count], new long[Count]);
        for (var i = 0; i < Count; i++)
        {
            columns.Symbols[i] = symbols[entries[i].Symbol];
            columns.Times[i] = entries[i].Time;
            columns.Prices[i] = entries[i].Price;
            columns.Offsets[i] = entries[i].Offset;
            columns.Ticks[i] = entries[i].Ticks;
            columns.Written![i] = entries[i].Written;
        }

        Count = 0;
        return columns;
    }

    /// <param name="Rank">Its place among its second's prices, as far as they are known here.</param>
    private readonly record struct Entry(int Symbol, long Time, double Price, long Offset, long Written, int Ticks, int Rank)
    {
        public bool SharesSecondWith(in Entry other) =>
            Symbol == other.Symbol && PriceCells.ShareSecond(Time, other.Time) && double.IsNaN(Price) == double.IsNaN(other.Price);

        public bool Follows(in Entry other) => Time > other.Time || (Time == other.Time && Offset >= other.Offset);
    }
}
