using System.Runtime.InteropServices;

namespace StreamRisk.MarketData.Feeds.Batches;

/// <summary>Puts the ticks of one message oldest first, in buffers that are used again.</summary>
internal sealed class TickOrder(int symbols)
{
    private readonly DateTime[] previous = new DateTime[symbols];
    private readonly List<(DateTime Time, int Place)> keys = [];

    /// <summary>Whether some symbol's times fall along the list, and none's rise.</summary>
    public bool IsNewestFirst(ReadOnlySpan<FeedTick> ticks)
    {
        var falls = false;
        var rises = false;
        foreach (var tick in ticks)
        {
            ref var before = ref previous[tick.Symbol];
            falls |= tick.Time < before;
            rises |= tick.Time > before && before != default;
            before = tick.Time;
        }

        foreach (var tick in ticks)
        {
            previous[tick.Symbol] = default;
        }

        return falls && !rises;
    }

    /// <summary>Ticks of one time keep their order.</summary>
    public void Sort(Span<FeedTick> ticks)
    {
        if (IsSorted(ticks))
        {
            return;
        }

        keys.Clear();
        for (var place = 0; place < ticks.Length; place++)
        {
            keys.Add((ticks[place].Time, place));
        }

        CollectionsMarshal.AsSpan(keys).Sort(ticks);
    }

    /// <summary>Quotes of one time keep their order.</summary>
    public void Sort(Span<FeedQuote> quotes)
    {
        keys.Clear();
        for (var place = 0; place < quotes.Length; place++)
        {
            keys.Add((quotes[place].Time, place));
        }

        CollectionsMarshal.AsSpan(keys).Sort(quotes);
    }

    private static bool IsSorted(ReadOnlySpan<FeedTick> ticks)
    {
        for (var place = 1; place < ticks.Length; place++)
        {
            if (ticks[place].Time < ticks[place - 1].Time)
            {
                return false;
            }
        }

        return true;
    }
}
