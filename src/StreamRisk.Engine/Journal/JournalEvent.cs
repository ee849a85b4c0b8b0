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
[JsonDerivedType(typeof(RunFailed), "failure")]
[JsonDerivedType(typeof(WarningGiven), "warning")]
internal abstract record JournalEvent;

/// <summary>The universe's engine failed, and this breach said so. The engine that gets as far as this entry has recovered, and clears it.</summary>
internal sealed record RunFailed(Breach Breach) : JournalEvent;

/// <summary>A warning went out between closes. The clock decided when, so a replay would not give it again.</summary>
internal sealed record WarningGiven(Breach Breach) : JournalEvent;

/// <summary>An event that stands for one record of the positions or actions topic.</summary>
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

/// <summary>The news of one tick partition.</summary>
/// <param name="Partitions">The number of partitions of each tick topic: all that a bar must wait for.</param>
/// <param name="Watermark">No more will come from this partition for a bar that ends before this event time.</param>
/// <param name="At">By the wall clock: when the partition last had a tick or, if <paramref name="Idle"/>, when it was last found empty.</param>
/// <param name="Idle">The partition is read to its end, and quiet.</param>
internal sealed record PricesSeen(
    string Topic, int Partition, IReadOnlyDictionary<string, int> Partitions, PriceColumns Prices, DateTime Watermark, DateTime At, bool Idle) : JournalEvent
{
    /// <summary>Every record that was written to the partition before this time has been read.</summary>
    public DateTime WrittenThrough => Idle || Prices.Written is null ? At : new(Prices.Written.DefaultIfEmpty().Max(), DateTimeKind.Utc);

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
}

/// <param name="Symbol">Null for all that the positions topic gave the book.</param>
internal sealed record PositionName(string Book, string? Symbol);

/// <summary>A tombstone of the positions topic.</summary>
/// <param name="Readings">What its key may name. The first that the universe knows is meant.</param>
internal sealed record PositionsClosed(IReadOnlyList<PositionName> Readings, Origin Origin) : Notice(Origin);

/// <summary>A message about this book was rejected, so what the book holds is in doubt.</summary>
/// <param name="Symbol">Null when the message named none.</param>
/// <param name="Claims">As for <see cref="PositionSet"/>.</param>
internal sealed record PositionRefused(string Book, string? Symbol, bool Claims, Origin Origin) : Notice(Origin)
{
    /// <inheritdoc cref="PositionSet.AfterLoss"/>
    public bool AfterLoss { get; init; }
}

internal sealed record ActionDeclared(CorporateAction Action, Origin Origin) : Notice(Origin);

internal sealed record CloseCorrected(CloseCorrection Correction, Origin Origin) : Notice(Origin);

/// <summary>An action of this symbol was rejected, so the positions in it are in doubt.</summary>
internal sealed record ActionRefused(string Symbol, Origin Origin) : Notice(Origin);
