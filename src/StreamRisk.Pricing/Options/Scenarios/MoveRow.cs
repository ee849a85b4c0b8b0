using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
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

    /// <summary>Copies one finite move for each scenario.</summary>
    public MoveRow Load(ReadOnlySpan<float> row)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(row.Length, count);
        row.CopyTo(moves);
        if (movement == Movement.Relative)
        {
            Lanes.Map(default(SimpleReturn), moves, changes);
        }
        else
        {
            row.CopyTo(changes);
        }

        Lowest = count > 0 ? Math.Min(TensorPrimitives.Min(row), 0) : 0;
        Highest = count > 0 ? Math.Max(TensorPrimitives.Max(row), 0) : 0;
        Typical = count > 0 ? (float)(SumOfSizes(row) / count) : 0;
        return this;
    }

    /// <summary>In an order that does not depend on the machine.</summary>
    [MethodImpl(Lanes.Hot)]
    private static double SumOfSizes(ReadOnlySpan<float> row)
    {
        Vector128<float> even = default, odd = default;
        var whole = row.Length - row.Length % 8;
        for (var start = 0; start < whole; start += 8)
        {
            even += Vector128.Abs(Vector128.Create(row[start..]));
            odd += Vector128.Abs(Vector128.Create(row[(start + 4)..]));
        }

        var lanes = even + odd;
        var sum = (double)lanes[0] + lanes[1] + lanes[2] + lanes[3];
        foreach (var move in row[whole..])
        {
            sum += Math.Abs(move);
        }

        return sum;
    }

    private readonly struct SimpleReturn : ILaneMap
    {
        [MethodImpl(Lanes.Inline)]
        public Floats Apply(Floats x) => Lanes.ExpM1(x);
    }
}
