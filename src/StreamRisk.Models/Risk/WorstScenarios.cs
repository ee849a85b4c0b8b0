using System.Numerics;
using System.Runtime.Intrinsics;

namespace StreamRisk.Models.Risk;

/// <summary>Finds the largest few of many losses, in order, without sorting the rest. Equal losses keep their order.</summary>
internal sealed class WorstScenarios
{
    private const int Sample = 512;
    private ulong[] entries = [], spare = [];
    private int[] order = [];

    /// <summary>The indices of the <paramref name="count"/> largest losses, largest first. Valid until the next call.</summary>
    public ReadOnlySpan<int> Find(ReadOnlySpan<float> losses, int count)
    {
        if (entries.Length < losses.Length)
        {
            (entries, spare, order) = (new ulong[losses.Length], new ulong[losses.Length], new int[losses.Length]);
        }

        var found = Collect(losses, LikelyThreshold(losses, count));
        if (found < count)
        {
            found = Collect(losses, float.NegativeInfinity);
        }

        Sort(found);
        for (var rank = 0; rank < count; rank++)
        {
            order[rank] = (int)entries[rank];
        }

        return order.AsSpan(0, count);
    }

    // A level that nearly always has enough losses above it: the sample's quantile, less 2.5 standard errors.
    private float LikelyThreshold(ReadOnlySpan<float> losses, int count)
    {
        var expected = (double)count * Sample / losses.Length;
        var rank = (int)(expected + 2.5 * Math.Sqrt(expected)) + 1;
        if (losses.Length < 4 * Sample || rank >= Sample)
        {
            return float.NegativeInfinity;
        }

        Sort(Collect(losses[..Sample], float.NegativeInfinity));
        return losses[(int)entries[rank]];
    }

    private int Collect(ReadOnlySpan<float> losses, float threshold)
    {
        int found = 0, start = 0;
        var level = Vector256.Create(threshold);
        for (; start + 64 <= losses.Length; start += 64)
        {
            var block = losses.Slice(start, 64);
            ulong mask = 0;
            for (var lane = 0; lane < 64; lane += 8)
            {
                mask |= (ulong)(~Vector256.LessThan(Vector256.Create(block.Slice(lane, 8)), level)).ExtractMostSignificantBits() << lane;
            }

            for (; mask != 0; mask &= mask - 1)
            {
                var index = start + BitOperations.TrailingZeroCount(mask);
                entries[found++] = Entry(losses[index], index);
            }
        }

        for (; start < losses.Length; start++)
        {
            if (!(losses[start] < threshold))
            {
                entries[found++] = Entry(losses[start], start);
            }
        }

        return found;
    }

    // The high half rises as the loss falls; the low half is the index.
    private static ulong Entry(float loss, int index)
    {
        var bits = BitConverter.SingleToInt32Bits(loss);
        return (ulong)(uint)(bits ^ (~(bits >> 31) & int.MaxValue)) << 32 | (uint)index;
    }

    // A radix sort on the high half: a comparison sort spends most of its time on mispredicted branches.
    private void Sort(int count)
    {
        Span<int> starts = stackalloc int[4 * 256];
        foreach (var entry in entries.AsSpan(0, count))
        {
            starts[(byte)(entry >> 32)]++;
            starts[256 + (byte)(entry >> 40)]++;
            starts[512 + (byte)(entry >> 48)]++;
            starts[768 + (byte)(entry >> 56)]++;
        }

        for (var pass = 0; pass < 4; pass++)
        {
            var next = starts.Slice(256 * pass, 256);
            for (int digit = 0, total = 0; digit < 256; digit++)
            {
                (next[digit], total) = (total, total + next[digit]);
            }

            var (target, shift) = (spare, 32 + 8 * pass);
            foreach (var entry in entries.AsSpan(0, count))
            {
                target[next[(byte)(entry >> shift)]++] = entry;
            }

            (entries, spare) = (spare, entries);
        }
    }
}
