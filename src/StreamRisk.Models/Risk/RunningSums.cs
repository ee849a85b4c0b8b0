using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace StreamRisk.Models.Risk;

/// <summary>
/// Running sums of a leg's P&amp;L over a book's worst scenarios, kept only at the <paramref name="cuts"/>, which
/// ascend. Those scenarios lie scattered, so the legs are interleaved in groups: one cache miss then serves a whole vector of them.
/// </summary>
internal sealed class RunningSums(float[][] pnl, int[] cuts)
{
    private static readonly int Lanes = Vector<float>.Count;

    private readonly Vector<float>[]?[] groups = new Vector<float>[(pnl.Length + Lanes - 1) / Lanes][];
    private readonly bool[] current = new bool[(pnl.Length + Lanes - 1) / Lanes];
    private readonly Vector<float>[] atCuts = new Vector<float>[cuts.Length], ranked = new Vector<float>[cuts[^1]];
    private int summedGroup = -1;

    public int Depth => cuts[^1];

    public double[] Values { get; } = new double[cuts[^1] + 1];

    public Vector512<float>[] Floored { get; } = new Vector512<float>[cuts[^1] + 1];

    public void PnlChanged() => Array.Clear(current);

    /// <summary>Begins a book, and leaves the sums of its losses in <see cref="Values"/>.</summary>
    public void OfBook(float[] losses, ReadOnlySpan<int> worst)
    {
        summedGroup = -1;
        double total = 0;
        for (var rank = 0; rank < worst.Length; rank++)
        {
            Values[rank + 1] = total += losses[worst[rank]];
        }
    }

    public void OfLeg(int leg, ReadOnlySpan<int> worst)
    {
        if (leg / Lanes != summedGroup)
        {
            summedGroup = leg / Lanes;
            Sum(Interleaved(summedGroup), worst);
        }

        for (var index = 0; index < cuts.Length; index++)
        {
            Values[cuts[index]] = atCuts[index][leg % Lanes];
        }
    }

    /// <summary>After <see cref="OfLeg"/>, leaves in <see cref="Floored"/> the sums of the greater of the leg's P&amp;L and each floor.</summary>
    public void FloorLeg(int leg, Vector512<float> floors)
    {
        var lane = MemoryMarshal.Cast<Vector<float>, float>(ranked.AsSpan())[(leg % Lanes)..];
        Vector512<float> even = default, odd = default;
        for (int index = 0, rank = 0; index < cuts.Length; index++)
        {
            var cut = cuts[index];
            for (; rank + 1 < cut; rank += 2)
            {
                even += Vector512.MaxNative(floors, Vector512.Create(lane[rank * Lanes]));
                odd += Vector512.MaxNative(floors, Vector512.Create(lane[(rank + 1) * Lanes]));
            }

            if (rank < cut)
            {
                even += Vector512.MaxNative(floors, Vector512.Create(lane[rank++ * Lanes]));
            }

            Floored[cut] = even + odd;
        }
    }

    private void Sum(Vector<float>[] group, ReadOnlySpan<int> worst)
    {
        Vector<float> values = default;
        for (int index = 0, rank = 0; index < cuts.Length; index++)
        {
            foreach (var scenario in worst[rank..cuts[index]])
            {
                values += ranked[rank++] = group[scenario];
            }

            atCuts[index] = values;
        }
    }

    private Vector<float>[] Interleaved(int index)
    {
        var group = groups[index] ??= new Vector<float>[pnl[0].Length];
        for (var leg = index * Lanes; !current[index] && leg < Math.Min(pnl.Length, (index + 1) * Lanes); leg++)
        {
            var row = pnl[leg];
            var lane = MemoryMarshal.Cast<Vector<float>, float>(group.AsSpan())[(leg % Lanes)..];
            for (var scenario = 0; scenario < row.Length; scenario++)
            {
                lane[scenario * Vector<float>.Count] = row[scenario];
            }
        }

        current[index] = true;
        return group;
    }
}
