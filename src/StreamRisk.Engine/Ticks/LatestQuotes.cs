using StreamRisk.Engine.Journal;

namespace StreamRisk.Engine.Ticks;

/// <summary>Conflates quotes to the last of each option in each second of each bar.</summary>
internal sealed class LatestQuotes
{
    private readonly Dictionary<string, (int Index, DateTime BarEnd)> newest = [];
    private readonly List<OptionQuote> quotes = [];

    public int Count => quotes.Count;

    public void Put(in OptionQuote quote, DateTime barEnd)
    {
        if (newest.TryGetValue(quote.Symbol, out var kept) && kept.BarEnd == barEnd && PriceCells.ShareSecond(quotes[kept.Index].Time.Ticks, quote.Time.Ticks))
        {
            quotes[kept.Index] = quote.Time >= quotes[kept.Index].Time ? quote : quotes[kept.Index];
            return;
        }

        newest[quote.Symbol] = (quotes.Count, barEnd);
        quotes.Add(quote);
    }

    /// <summary>Null if there is none.</summary>
    public IReadOnlyList<OptionQuote>? Drain()
    {
        OptionQuote[]? drained = quotes.Count == 0 ? null : [.. quotes];
        quotes.Clear();
        newest.Clear();
        return drained;
    }
}
