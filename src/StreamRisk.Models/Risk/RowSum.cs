using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StreamRisk.Models.Risk;

/// <summary>Collects the terms of a weighted sum of rows. It is empty again once the sum is taken.</summary>
internal sealed class RowSum
{
    private readonly List<float[]> rows = [];
    private readonly List<float> weights = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(float[] row, double weight)
    {
        if (weight != 0)
        {
            rows.Add(row);
            weights.Add((float)weight);
        }
    }

    public void Into(Span<float> sum)
    {
        RowKernels.Combine(CollectionsMarshal.AsSpan(rows), CollectionsMarshal.AsSpan(weights), sum);
        rows.Clear();
        weights.Clear();
    }
}
