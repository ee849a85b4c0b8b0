using System.Text.Json.Serialization;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Journal;

/// <summary>One entry in a universe's journal. Applying one a second time changes nothing.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(PricesSeen), "prices")]
[JsonDerivedType(typeof(PositionSet), "position")]
[JsonDerivedType(typeof(ActionDeclared), "action")]
internal abstract record JournalEvent;

/// <summary>The input record behind an event.</summary>
/// <param name="Time">The record's timestamp. For a position it tells on which side of a split the quantity was counted.</param>
internal sealed record Origin(string Topic, int Partition, long Offset, string? Key, string Payload, DateTime Time = default);

/// <summary>For each symbol and bar, its latest tick, and the number of ticks that this one stands for.</summary>
/// <param name="Times">In 100 ns since the year 1, UTC.</param>
internal sealed record PriceColumns(string[] Symbols, long[] Times, double[] Prices, long[] Offsets, int[] Ticks);

/// <summary>The news of one tick partition.</summary>
/// <param name="Partitions">The number of partitions of each tick topic: all that a bar must wait for.</param>
/// <param name="Watermark">No more will come from this partition for a bar that ends before this event time.</param>
/// <param name="At">By the wall clock: when the partition last had a tick or, if <paramref name="Idle"/>, when it was last found empty.</param>
/// <param name="Idle">The partition is read to its end, and quiet.</param>
internal sealed record PricesSeen(
    string Topic, int Partition, IReadOnlyDictionary<string, int> Partitions, PriceColumns Prices, DateTime Watermark, DateTime At, bool Idle) : JournalEvent;

/// <param name="Claims">The book belongs in this universe. Otherwise it appears here only if it gets a position that does.</param>
internal sealed record PositionSet(string Book, string Symbol, double Quantity, bool Claims, Origin Origin) : JournalEvent;

internal sealed record ActionDeclared(CorporateAction Action, Origin Origin) : JournalEvent;
