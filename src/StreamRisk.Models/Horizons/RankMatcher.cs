using System.Numerics.Tensors;

namespace StreamRisk.Models.Horizons;

/// <summary>
/// Puts a row of scenarios in the order of another. It does so for every symbol on every bar, so it ranks by counting values into
/// narrow bins. Those in one bin, within about a thousandth of a standard deviation, keep the order that they had.
/// </summary>
internal sealed class RankMatcher(int count)
{
    private const int Bins = 1 << 14;

    // Half of the bins lie within so many standard deviations of the mean.
    private const float Middle = 2;

    private readonly int[] starts = new int[Bins + 1], ranks = new int[count];
    private readonly float[] ascending = new float[count], squashed = new float[count], divisors = new float[count];

    public int Count => count;

    /// <summary>Rearranges <paramref name="row"/> so that its k-th smallest value stands where <paramref name="guide"/> has its own.</summary>
    public void Match(Span<float> row, ReadOnlySpan<float> guide)
    {
        Rank(row);
        for (var place = 0; place < row.Length; place++)
        {
            ascending[ranks[place]] = row[place];
        }

        Rank(guide);
        for (var place = 0; place < row.Length; place++)
        {
            row[place] = ascending[ranks[place]];
        }
    }

    private void Rank(ReadOnlySpan<float> values)
    {
        Bin(values, ranks);
        Array.Clear(starts);
        foreach (var bin in ranks)
        {
            starts[bin]++;
        }

        var before = 0;
        foreach (ref var start in starts.AsSpan())
        {
            var size = start;
            start = before;
            before += size;
        }

        foreach (ref var binThenRank in ranks.AsSpan())
        {
            binThenRank = starts[binThenRank]++;
        }
    }

    // x / (|x| + c) keeps the order, and brings any value within ±1.
    private void Bin(ReadOnlySpan<float> values, Span<int> bins)
    {
        TensorPrimitives.Subtract(values, TensorPrimitives.Average(values), squashed);
        TensorPrimitives.Abs<float>(squashed, divisors);
        TensorPrimitives.Add(divisors, Middle * TensorPrimitives.Norm(squashed) / MathF.Sqrt(count), divisors);
        TensorPrimitives.Divide<float>(squashed, divisors, squashed);
        TensorPrimitives.Add(squashed, 1, squashed);
        TensorPrimitives.Multiply(squashed, Bins / 2, squashed);
        TensorPrimitives.ConvertSaturating<float, int>(squashed, bins);
    }
}
