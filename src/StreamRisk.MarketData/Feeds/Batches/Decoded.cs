using StreamRisk.Engine.Ticks;

namespace StreamRisk.MarketData.Feeds.Batches;

/// <summary>What a message says of a tick that bears on where in a session it may count.</summary>
internal enum TickKind : byte
{
    Plain,

    /// <summary>It has a date and no time, and is stamped with the midnight UTC that begins it.</summary>
    Dated,

    /// <summary>A quote or a bar's close, which cannot be an auction's print.</summary>
    Continuous,

    /// <summary>A trade of a US share that is marked as made outside the regular session.</summary>
    ExtendedHours,

    /// <summary>It is marked as a closing auction's print.</summary>
    ClosingAuction,
}

/// <param name="Symbol">An index into the <see cref="SymbolTable"/>.</param>
/// <param name="Id">By which a cancel may name it. 0 for none.</param>
/// <param name="Size">The amount traded. 0 if it is not known.</param>
internal readonly record struct FeedTick(int Symbol, DateTime Time, double Price, TickKind Kind = TickKind.Plain, int Id = 0, float Size = 0);

/// <summary>An option's market, as it was sent. A price alone is both sides, and a side that is missing is 0.</summary>
/// <param name="Options">As from <see cref="OptionTable.Find"/>.</param>
internal readonly record struct FeedQuote(QuotedOption?[] Options, DateTime Time, double Bid, double Ask, TickKind Kind)
{
    public string Name => Options.First(option => option is not null)!.Name;
}

/// <summary>Withdraws the latest trade of this symbol and id.</summary>
/// <param name="Corrected">The price that the trade has instead, if it is corrected and still qualifies.</param>
internal readonly record struct FeedCancel(int Symbol, int Id, double? Corrected);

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
internal sealed class Decoded
{
    /// <summary>Oldest first.</summary>
    public List<FeedTick> Ticks { get; } = [];

    /// <summary>Those of options, oldest first.</summary>
    public List<FeedQuote> Quotes { get; } = [];

    /// <summary>Ticks that are among the faults for their price alone. Each has the price NaN.</summary>
    public List<FeedTick> Unpriced { get; } = [];

    /// <summary>They follow the ticks.</summary>
    public List<FeedCancel> Cancels { get; } = [];

    public List<FeedFault> Faults { get; } = [];

    /// <summary>The number of ticks of symbols that no universe uses.</summary>
    public int Unknown { get; set; }

    /// <summary>The number of ticks that set no price by their feed's own rules.</summary>
    public int Unqualified { get; set; }

    /// <summary>True for a heartbeat or a status message.</summary>
    public bool Ignored => Ticks.Count + Quotes.Count + Cancels.Count + Faults.Count + Unknown + Unqualified == 0;

    public void Clear()
    {
        Ticks.Clear();
        Unknown = 0;
        Unqualified = 0;
        if (Faults.Count + Cancels.Count + Quotes.Count > 0)
        {
            Quotes.Clear();
            Unpriced.Clear();
            Cancels.Clear();
            Faults.Clear();
        }
    }
}
