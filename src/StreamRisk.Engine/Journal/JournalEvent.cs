using System.Text.Json.Serialization;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Journal;

/// <summary>One entry in a universe's journal. Applying one a second time changes nothing.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(PricesSeen), "prices")]
[JsonDerivedType(typeof(PositionSet), "position")]
[JsonDerivedType(typeof(ActionDeclared), "action")]
[JsonDerivedType(typeof(CloseCorrected), "close")]
[JsonDerivedType(typeof(PositionRefused), "refused-position")]
[JsonDerivedType(typeof(ActionRefused), "refused-action")]
internal abstract record JournalEvent;

/// <summary>For each symbol, its latest tick in each tenth of a second, and the number of ticks that this one stands for.</summary>
/// <param name="Times">In 100 ns since the year 1, UTC.</param>
/// <param name="Prices">NaN where a price was refused.</param>
/// <param name="Written">When each record was written, in the unit of <paramref name="Times"/>. Null in version 1.</param>
internal sealed record PriceColumns(string[] Symbols, long[] Times, double[] Prices, long[] Offsets, int[] Ticks, long[]? Written = null);

/// <summary>The news of one tick partition.</summary>
/// <param name="Partitions">The number of partitions of each tick topic: all that a bar must wait for.</param>
/// <param name="Watermark">No more will come from this partition for a bar that ends before this event time.</param>
/// <param name="At">By the wall clock: when the partition last had a tick or, if <paramref name="Idle"/>, when it was last found empty.</param>
/// <param name="Idle">The partition is read to its end, and quiet.</param>
internal sealed record PricesSeen(
    string Topic, int Partition, IReadOnlyDictionary<string, int> Partitions, PriceColumns Prices, DateTime Watermark, DateTime At, bool Idle) : JournalEvent;

/// <summary>A book's whole position in a symbol.</summary>
/// <param name="Claims">The book belongs in this universe. Otherwise it appears here only if it gets a position that does.</param>
/// <param name="Time">From when it holds. Null: from where the market was when its record was written.</param>
/// <param name="Price">Of the trade. Null: the market's at that time.</param>
internal sealed record PositionSet(string Book, string Symbol, double Quantity, bool Claims, Origin Origin, DateTime? Time = null, double? Price = null)
    : JournalEvent;

/// <summary>A message about this book was rejected, so what the book holds is in doubt.</summary>
/// <param name="Symbol">Null when the message named none.</param>
/// <param name="Claims">As for <see cref="PositionSet"/>.</param>
internal sealed record PositionRefused(string Book, string? Symbol, bool Claims, Origin Origin) : JournalEvent;

internal sealed record ActionDeclared(CorporateAction Action, Origin Origin) : JournalEvent;

internal sealed record CloseCorrected(CloseCorrection Correction, Origin Origin) : JournalEvent;

/// <summary>An action of this symbol was rejected, so the positions in it are in doubt.</summary>
internal sealed record ActionRefused(string Symbol, Origin Origin) : JournalEvent;
