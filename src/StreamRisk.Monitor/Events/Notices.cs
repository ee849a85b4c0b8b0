using StreamRisk.Contracts;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Scoring;
using StreamRisk.Kafka.Records;
using StreamRisk.Models.Rolling;

namespace StreamRisk.Monitor.Events;

/// <summary>The ticks read since the last count, and those of them, or of the messages, that were passed over without fault.</summary>
internal record struct TickCounts(long Read, long UnknownSymbol, long OutOfSession, long NoTick, long NoPrice);

internal sealed record Rejected(string Reason, int Count);

internal sealed record PriceRejected(PartitionId Partition, long Offset, string Detail);

internal sealed record Scored(string Universe, Score Score);

/// <inheritdoc cref="IEngineOutput.Overtaken"/>
internal sealed record StepOvertaken(Forecast Forecast);

internal sealed record FitTimed(string Universe, TimeSpan Duration);

internal sealed record PricesMoved(string Universe);

/// <param name="Latest">The time of the latest price behind the universe's forecasts.</param>
internal sealed record PricesShown(string Universe, DateTime Latest);

/// <summary>The event has joined those that its universe's snapshot keeps.</summary>
internal sealed record EventListed(Breach Breach);

/// <summary>All that a universe keeps of its past, told once it has been replayed to where it had stopped.</summary>
/// <param name="Periods">By book.</param>
internal sealed record PastRestored(string Universe, IReadOnlyDictionary<string, ScoredPeriod[]> Periods, IReadOnlyList<Breach> Events);

/// <summary>A universe as a whole, after a bar or a breach.</summary>
/// <param name="Stale">By symbol.</param>
internal sealed record UniverseStanding(string Universe, ModelStanding Model, IReadOnlyList<Breach> OpenBreaches, IReadOnlyList<bool> Stale);

/// <summary>This instance no longer serves the universe.</summary>
internal sealed record UniverseReleased(string Universe);

/// <summary>Follows all else that the risk stage has committed at one time.</summary>
internal sealed record Committed;
