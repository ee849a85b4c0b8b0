using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using StreamRisk.Numerics.Kernels;
using StreamRisk.Pricing.Markets;
using Floats = System.Numerics.Vector<float>;

namespace StreamRisk.Pricing.Options.Scenarios;

/// <summary>
/// The moves of an underlying or of a volatility in every scenario, with the work on them that all contracts share. It is loaded anew
/// for each bar, or for each contract, with no allocation. Until then it holds no moves.
/// </summary>
internal sealed class MoveRow(int count, Movement movement = Movement.Relative)
{
    private readonly float[] moves = new float[Lanes.Padded(count)];
    private readonly float[] changes = new float[Lanes.Padded(count)];

    public int Count => count;

    public Movement Movement => movement;

    /// <summary>Log changes or differences, padded with zeros to whole vectors.</summary>
    public ReadOnlySpan<float> Moves => moves;

    /// <summary>Simple returns or differences, padded likewise.</summary>
    public ReadOnlySpan<float> Changes => changes;

    /// <summary>The lowest move, or zero if that is lower.</summary>
    public float Lowest { get; private set; }

    /// <summary>The highest move, or zero if that is higher.</summary>
    public float Highest { get; private set; }

    /// <summary>The mean size of a move.</summary>
    public float Typical { get; private set; }

    /// <summary>For one move in each scenario, which saves a copy.</summary>
    public Span<float> Room => moves.AsSpan(0, count);

    /// <summary>Copies one finite move for each scenario.</summary>
    public MoveRow Load(ReadOnlySpan<float> row)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(row.Length, count);
        row.CopyTo(moves);
        return Load();
    }

    /// <summary>Takes the moves that were written into its <see cref="Room"/>.</summary>
    public MoveRow Load()
    {
        if (movement == Movement.Relative)
        {
            Lanes.Map(default(SimpleReturn), moves, changes);
        }
        else
        {
            moves.CopyTo(changes, 0);
        }

        Measure();
        return this;
    }

    /// <summary>In an order that does not depend on the machine. The padding is zeros, which change nothing.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Measure()
    {
        Vector128<float> lowest = default, highest = default, even = default, odd = default;
        var quads = MemoryMarshal.Cast<float, Vector128<float>>(moves.AsSpan());
        for (var i = 0; i + 1 < quads.Length; i += 2)
        {
            lowest = Vector128.MinNative(lowest, Vector128.MinNative(quads[i], quads[i + 1]));
            highest = Vector128.MaxNative(highest, Vector128.MaxNative(quads[i], quads[i + 1]));
            even += Vector128.Abs(quads[i]);
            odd += Vector128.Abs(quads[i + 1]);
        }

        var sizes = even + odd;
        Lowest = Math.Min(Math.Min(lowest[0], lowest[1]), Math.Min(lowest[2], lowest[3]));
        Highest = Math.Max(Math.Max(highest[0], highest[1]), Math.Max(highest[2], highest[3]));
        Typical = (sizes[0] + sizes[1] + sizes[2] + sizes[3]) / Math.Max(count, 1);
    }

    private readonly struct SimpleReturn : ILaneMap
    {
        [MethodImpl(Lanes.Inline)]
        public Floats Apply(Floats x) => Lanes.ExpM1(x);
    }
}
