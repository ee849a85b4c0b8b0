using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Ticks;

/// <summary>The size of a symbol's largest print since a closing bell.</summary>
internal readonly record struct LargestPrint(DateTime Bell, double Size);

/// <summary>
/// Picks the closing auction from the prints that follow the bell. It is by far the largest of them, and the others are
/// trades after hours. Among prints of one size, or of none, the last one counts.
/// </summary>
internal sealed class ClosingAuctions(IReadOnlyList<LargestPrint>? saved, SymbolMap map)
{
    private readonly LargestPrint[] largest = map.Move(saved, default(LargestPrint));

    public bool SetsClose(in Tick tick)
    {
        ref var leader = ref largest[tick.Symbol];
        if (tick.Bell == leader.Bell && tick.Size < leader.Size)
        {
            return false;
        }

        leader = new(tick.Bell, tick.Size);
        return true;
    }

    /// <summary>Null while no print has had a size.</summary>
    public IReadOnlyList<LargestPrint>? Save() => Array.Exists(largest, print => print.Size > 0) ? [.. largest] : null;
}
