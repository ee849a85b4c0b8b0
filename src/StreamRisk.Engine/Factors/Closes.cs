using StreamRisk.Models.Seasonality;

namespace StreamRisk.Engine.Factors;

/// <summary>What the models were told of the move to a close.</summary>
internal enum Belief
{
    Believed,

    /// <summary>Believed, unless the next close takes it back.</summary>
    Leap,

    /// <summary>It may be a split that nobody declared. The models saw it clipped.</summary>
    LikeASplit,

    /// <summary>The models saw it clipped.</summary>
    BeyondBelief,

    /// <summary>The models go from the close before it to the one after.</summary>
    Dismissed,

    /// <summary>There was no close to compare it with.</summary>
    First,
}

/// <param name="Bar">The number of the universe's bar.</param>
/// <param name="Span">The factor's trading time since its close before.</param>
internal readonly record struct ClosingPrice(long Bar, Print Print, TradingSpan Span, Belief Belief);

/// <param name="Spans">Seven numbers for each close.</param>
internal sealed record ClosesState(long[] Bars, long[] Times, double[] Prices, int[] Spans, int[] Beliefs);

/// <summary>The stored form of a factor's closes: columns, which pack far better than records.</summary>
internal static class Closes
{
    private const int SpanLength = 7;

    public static ClosesState Pack(List<ClosingPrice> closes) => new(
        [.. closes.Select(close => close.Bar)],
        [.. closes.Select(close => close.Print.Time.Ticks)],
        [.. closes.Select(close => close.Print.Price)],
        [.. closes.SelectMany(close => Pack(close.Span))],
        [.. closes.Select(close => (int)close.Belief)]);

    public static List<ClosingPrice> Unpack(ClosesState state) =>
    [
        .. state.Bars.Select((bar, index) => new ClosingPrice(
            bar,
            new(new(state.Times[index], DateTimeKind.Utc), state.Prices[index]),
            Unpack(state.Spans.AsSpan(SpanLength * index, SpanLength)),
            (Belief)state.Beliefs[index])),
    ];

    private static int[] Pack(TradingSpan span) => [span.Bars, span.Last.Index, span.Last.Count, (int)span.Last.Gap, span.Breaks, span.Nights, span.Weekends];

    private static TradingSpan Unpack(ReadOnlySpan<int> span) => new(span[0], new(span[1], span[2], (Gap)span[3]), span[4], span[5], span[6]);
}
