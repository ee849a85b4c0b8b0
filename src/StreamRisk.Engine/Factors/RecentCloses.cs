using StreamRisk.Engine.Calendars;
using StreamRisk.Models.Seasonality;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Engine.Factors;

/// <summary>One factor's latest closes, oldest first, and the moves between them.</summary>
internal sealed class RecentCloses(Movement movement, Adjustments adjustments, ClosesState? saved)
{
    /// <summary>The number of closes that are kept, and so can be amended.</summary>
    public const int Depth = 256;

    private readonly List<ClosingPrice> closes = saved is null ? [] : Closes.Unpack(saved);

    public int Count => closes.Count;

    public ClosingPrice this[int index]
    {
        get => closes[index];
        set => closes[index] = value;
    }

    public void Add(ClosingPrice close)
    {
        closes.Add(close);
        if (closes.Count > Depth)
        {
            closes.RemoveAt(0);
        }
    }

    public void RemoveLast() => closes.RemoveAt(closes.Count - 1);

    public void Clear() => closes.Clear();

    public int CountThrough(DateTime time) => Sorted.CountWhile(closes, time, static (close, limit) => close.Print.Time <= limit);

    /// <summary>The move from one close to another, adjusted for splits, dividends and rolls.</summary>
    public double Between(int from, int to) => movement.Between(adjustments.Adjust(closes[from].Print), adjustments.Adjust(closes[to].Print));

    /// <summary>The latest close before this one that is not dismissed, and the time since.</summary>
    public (int Index, TradingSpan Span) Before(int index)
    {
        var span = closes[index].Span;
        for (index--; index > 0 && closes[index].Belief == Belief.Dismissed; index--)
        {
            span = closes[index].Span.Join(span);
        }

        return (index, span);
    }

    public ClosesState Save() => Closes.Pack(closes);
}
