namespace StreamRisk.MarketData.Feeds.Batches;

/// <param name="Symbol">An index into the <see cref="SymbolTable"/>.</param>
internal readonly record struct FeedTick(int Symbol, DateTime Time, double Price);

/// <summary>Why a message, or one tick in it, cannot be used: a fixed word and a sentence.</summary>
internal sealed record FeedFault(string Reason, string Detail)
{
    public const string Unreadable = "unreadable";
    public const string TooLarge = "too-large";
    public const string NoSymbol = "no-symbol";
    public const string BadPrice = "bad-price";
    public const string BadTime = "bad-time";
}

/// <summary>What one message held. Valid until its decoder is used again.</summary>
internal readonly ref struct Decoded(ReadOnlySpan<FeedTick> ticks, ReadOnlySpan<FeedTick> unpriced, int unknown, IReadOnlyList<FeedFault> faults)
{
    public ReadOnlySpan<FeedTick> Ticks { get; } = ticks;

    /// <summary>Ticks that are among the faults for their price alone. Each has the price NaN.</summary>
    public ReadOnlySpan<FeedTick> Unpriced { get; } = unpriced;

    /// <summary>The number of ticks of symbols that no universe uses.</summary>
    public int Unknown => unknown;

    public IReadOnlyList<FeedFault> Faults => faults;

    /// <summary>True for a heartbeat or a status message.</summary>
    public bool Ignored => Ticks.IsEmpty && unknown == 0 && faults.Count == 0;
}
