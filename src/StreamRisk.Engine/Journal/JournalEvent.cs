using System.Text.Json.Serialization;
using StreamRisk.Contracts;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Journal;

/// <summary>One entry in a universe's journal. Applying one a second time changes nothing.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(PricesSeen), "prices")]
[JsonDerivedType(typeof(PositionSet), "position")]
[JsonDerivedType(typeof(PositionsClosed), "tombstone")]
[JsonDerivedType(typeof(ActionDeclared), "action")]
[JsonDerivedType(typeof(CloseCorrected), "close")]
[JsonDerivedType(typeof(PositionRefused), "refused-position")]
[JsonDerivedType(typeof(ActionRefused), "refused-action")]
[JsonDerivedType(typeof(InstrumentDefined), "instrument")]
[JsonDerivedType(typeof(RunFailed), "failure")]
[JsonDerivedType(typeof(WarningGiven), "warning")]
internal abstract record JournalEvent;

/// <summary>The universe's engine failed, and this breach said so. The engine that gets as far as this entry has recovered, and clears it.</summary>
internal sealed record RunFailed(Breach Breach) : JournalEvent;

/// <summary>A warning went out between closes. The clock decided when, so a replay would not give it again.</summary>
internal sealed record WarningGiven(Breach Breach) : JournalEvent;

/// <summary>An event that stands for one record of the positions, actions or instruments topic.</summary>
internal abstract record Notice(Origin Origin) : JournalEvent;

/// <summary>The ticks that <see cref="PriceCells"/> keeps, each with the number of ticks that it stands for.</summary>
/// <param name="Times">In 100 ns since the year 1, UTC.</param>
/// <param name="Prices">NaN where a price was refused.</param>
/// <param name="Written">When each record was written, in the unit of <paramref name="Times"/>. Null in version 1.</param>
internal sealed record PriceColumns(string[] Symbols, long[] Times, double[] Prices, long[] Offsets, int[] Ticks, long[]? Written = null)
{
    public PendingPrint[]? Pending { get; init; }
}

/// <summary>A jump that no second print has confirmed.</summary>
/// <param name="Lapsed">None came in time, so its bar closes without it.</param>
internal sealed record PendingPrint(string Symbol, DateTime Time, double Price, bool Lapsed);

internal sealed record TimedPrice(DateTime Time, double Price);

/// <summary>A trade that its feed has withdrawn.</summary>
/// <param name="Before">Its symbol's price before it in its partition, if that is known.</param>
/// <param name="Offset">Of the record that withdrew it.</param>
internal sealed record CancelledTrade(string Symbol, TimedPrice Trade, TimedPrice? Before, long Offset)
{
    /// <summary>False if it was still held, and so set no price.</summary>
    public bool Counted { get; init; } = true;
}

/// <summary>The market of an option. A price alone is both its bid and its ask. A side that is missing is 0.</summary>
internal readonly record struct OptionQuote(string Symbol, DateTime Time, double Bid, double Ask);

/// <summary>The news of one tick partition.</summary>
/// <param name="Partitions">The number of partitions of each tick topic: all that a bar must wait for.</param>
/// <param name="Watermark">No more will come from this partition for a bar that ends before this event time.</param>
/// <param name="At">By the wall clock: when the partition last had a tick or, if <paramref name="Idle"/>, when it was last found empty.</param>
/// <param name="Idle">The partition is read to its end, and quiet.</param>
internal sealed record PricesSeen(
    string Topic, int Partition, IReadOnlyDictionary<string, int> Partitions, PriceColumns Prices, DateTime Watermark, DateTime At, bool Idle) : JournalEvent
{
    /// <summary>While idle: how far its ticks are behind the wall clock.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public TimeSpan Delay { get; init; }

    /// <summary>It follows the prices.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public CancelledTrade? Cancelled { get; init; }

    /// <summary>Within their sessions, in the order in which they came. Their names may be of nothing that the engine knows.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IReadOnlyList<OptionQuote>? Quotes { get; init; }

    /// <summary>When the latest record of the quotes was written.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public DateTime QuotesWritten { get; init; }

    /// <summary>Of that record.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public long QuotesOffset { get; init; }

    /// <summary>Every record that was written to the partition before this time has been read.</summary>
    public DateTime WrittenThrough => Idle || Prices.Written is null ? At : new(Prices.Written.Append(QuotesWritten.Ticks).Max(), DateTimeKind.Utc);

    public DateTime WrittenAt(int price) => Prices.Written is { } written ? new(written[price], DateTimeKind.Utc) : At;
}

/// <summary>A book's whole position in a symbol.</summary>
/// <param name="Claims">The book belongs in this universe. Otherwise it appears here only if it gets a position that does.</param>
/// <param name="Time">From when it holds. Null: from where the market was when its record was written.</param>
/// <param name="Price">Of the trade. Null: the market's at that time.</param>
internal sealed record PositionSet(string Book, string Symbol, double Quantity, bool Claims, Origin Origin, DateTime? Time = null, double? Price = null)
    : Notice(Origin)
{
    /// <summary><see cref="Time"/> is the midnight after the date that was named, and the quantity is in that date's shares.</summary>
    public bool EndsDate { get; init; }

    /// <summary>Compaction may have removed other positions of the book, which had this record's key.</summary>
    public bool AfterLoss { get; init; }

    /// <summary>The id of a table's row, of which the position may have several. Null: this is the whole position.</summary>
    public string? Row { get; init; }

    /// <summary>The contracts that are gone were exercised or assigned, and so left at their intrinsic value.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Exercised { get; init; }
}

/// <param name="Symbol">Null for all that the positions topic gave the book.</param>
internal sealed record PositionName(string Book, string? Symbol)
{
    /// <summary>All that the topic gave any book. No book has this name.</summary>
    public static PositionName Everything { get; } = new("", null);
}

/// <summary>A tombstone or a delete of the positions topic.</summary>
/// <param name="Readings">What its key may name. The first that the universe knows is meant.</param>
internal sealed record PositionsClosed(IReadOnlyList<PositionName> Readings, Origin Origin) : Notice(Origin)
{
    /// <summary>Only the row with this id is gone. <see cref="Readings"/> then has its position's name, if that is known.</summary>
    public string? Row { get; init; }
}

/// <summary>A message about this book was rejected, so what the book holds is in doubt.</summary>
/// <param name="Symbol">Null when the message named none.</param>
/// <param name="Claims">As for <see cref="PositionSet"/>.</param>
internal sealed record PositionRefused(string Book, string? Symbol, bool Claims, Origin Origin) : Notice(Origin)
{
    /// <inheritdoc cref="PositionSet.AfterLoss"/>
    public bool AfterLoss { get; init; }

    /// <summary>The id of the row that it was about. <see cref="Book"/> is empty if it named no more than that.</summary>
    public string? Row { get; init; }
}

internal sealed record ActionDeclared(CorporateAction Action, Origin Origin) : Notice(Origin);

internal sealed record CloseCorrected(CloseCorrection Correction, Origin Origin) : Notice(Origin);

/// <summary>An action of this symbol was rejected, so the positions in it are in doubt.</summary>
internal sealed record ActionRefused(string Symbol, Origin Origin) : Notice(Origin);

/// <summary>An option or a bond of the instruments topic.</summary>
/// <param name="Terms">Null if it is withdrawn, or if its message was rejected.</param>
internal sealed record InstrumentDefined(string Symbol, DerivedTerms? Terms, Origin Origin) : Notice(Origin)
{
    /// <summary>Its message was rejected, so not even the terms that an OCC symbol spells can be trusted.</summary>
    public bool IsRefused { get; init; }
}
