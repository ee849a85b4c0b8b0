using StreamRisk.Models.Seasonality;

namespace StreamRisk.Engine.Factors;

/// <summary>What a closed bar showed. Each array goes by factor.</summary>
/// <param name="Moves">NaN where there is none.</param>
/// <param name="Spans">The trading time of each move.</param>
/// <param name="Passed">The number of its own bars that have passed since the bar before.</param>
/// <param name="Unforeseen">The number of bars in its move that no forecast allowed for. Null where it had no price.</param>
internal sealed record Observation(double[] Moves, TradingSpan[] Spans, int[] Passed, int?[] Unforeseen);

/// <summary>A new account of a move that the models have seen.</summary>
internal readonly record struct Amendment(int Factor, int BarsAgo, double Move, TradingSpan Span);
