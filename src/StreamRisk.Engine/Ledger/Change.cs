using System.Text.Json.Serialization;
using StreamRisk.Engine.Factors;

namespace StreamRisk.Engine.Ledger;

/// <summary>How a change came by its time.</summary>
internal enum Placement
{
    /// <summary>It named one.</summary>
    Given,

    /// <summary>It is where the market was when its record was written, and ticks that bear on that may still come.</summary>
    Floating,

    /// <summary>It was floating, and those ticks have come.</summary>
    Placed,
}

/// <summary>The market's price and rate at the time of a trade.</summary>
internal sealed record Fill(Print Quoted, double Rate);

/// <summary>A book's whole position in a symbol, from a moment on.</summary>
/// <param name="Quantity">As it was sent: in the shares of its time or, in a rebalanced book, in money.</param>
internal sealed record Change(double Quantity)
{
    /// <summary>The default value for a position that the configuration gave at the first start.</summary>
    public Moment At { get; set; }

    public Placement Placement { get; set; }

    /// <summary>Of its record. Offsets give an order only within one.</summary>
    public int Partition { get; init; }

    /// <summary>It is from the configuration, and not from a topic.</summary>
    public bool Configured { get; init; }

    /// <summary>The configuration no longer gives the position. That does nothing if the change before it is from the topic.</summary>
    public bool Withdraws { get; init; }

    /// <summary>It stands for many trades, at their mean price and rate.</summary>
    public bool Merged { get; init; }

    /// <summary>Of the trade, if it named one.</summary>
    public double? Price { get; init; }

    /// <summary>The options that are gone left at their intrinsic value.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Exercised { get; init; }

    /// <summary>The time in whose shares it counts, where that is not its own.</summary>
    public DateTime? Counted { get; set; }

    /// <summary>For an option's position that only repeats the one before: the time of the first of them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTime? Repeats { get; set; }

    /// <summary>An option that expired has delivered the underlying.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Delivered { get; init; }

    /// <summary>The time in whose shares an option's strike is, as far as this position tells.</summary>
    public DateTime TakenOn => Repeats ?? Counted ?? At.Time;

    /// <summary>Kept once no earlier tick can come, because old ticks are thinned.</summary>
    public Fill? Fill { get; set; }

    /// <summary>Its book has been held to its limits as of this change.</summary>
    public bool Checked { get; set; }
}
