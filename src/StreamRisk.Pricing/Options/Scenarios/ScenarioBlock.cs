using StreamRisk.Numerics.Kernels;
using Floats = System.Numerics.Vector<float>;

namespace StreamRisk.Pricing.Options.Scenarios;

/// <summary>A run of scenarios, in whole vectors, that is short enough to stay in the nearest cache through several passes.</summary>
internal readonly ref struct ScenarioBlock(MoveRow underlying, MoveRow volatility, int start, int length)
{
    public const int Longest = 512;

    public ReadOnlySpan<Floats> Moves { get; } = Lanes.Vectors(underlying.Moves.Slice(start, length));

    public ReadOnlySpan<Floats> Changes { get; } = Lanes.Vectors(underlying.Changes.Slice(start, length));

    public ReadOnlySpan<Floats> VolatilityMoves { get; } = Lanes.Vectors(volatility.Moves.Slice(start, length));

    public ReadOnlySpan<Floats> VolatilityChanges { get; } = Lanes.Vectors(volatility.Changes.Slice(start, length));
}
