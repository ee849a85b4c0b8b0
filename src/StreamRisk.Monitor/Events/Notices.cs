using StreamRisk.Contracts;
using StreamRisk.Engine.Messages;
using StreamRisk.Kafka.Records;
using StreamRisk.Models.Rolling;

namespace StreamRisk.Monitor.Events;

/// <summary>The ticks read since the last count, and those of them, or of the messages, that were passed over without fault.</summary>
internal record struct TickCounts(long Read, long UnknownSymbol, long OutOfSession, long NoTick);

internal sealed record Rejected(string Reason, int Count);

internal sealed record PriceRejected(PartitionId Partition, long Offset, string Detail);

internal sealed record Scored(string Universe, Score Score);

internal sealed record FitTimed(string Universe, TimeSpan Duration);

internal sealed record PricesMoved(string Universe);

/// <summary>A universe as a whole, after a bar or a breach.</summary>
/// <param name="Stale">By symbol.</param>
internal sealed record UniverseStanding(string Universe, ModelStanding Model, IReadOnlyList<Breach> OpenBreaches, IReadOnlyList<bool> Stale);

/// <summary>This instance no longer serves the universe.</summary>
internal sealed record UniverseReleased(string Universe);

/// <summary>Follows all else that the risk stage has committed at one time.</summary>
internal sealed record Committed;
