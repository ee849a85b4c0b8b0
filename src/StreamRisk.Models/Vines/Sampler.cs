using System.Buffers;
using System.Numerics.Tensors;
using StreamRisk.Models.Copulas;

namespace StreamRisk.Models.Vines;

/// <summary>
/// The inverse Rosenblatt transform: turns each variable's innovation, its score given the variables before it, into its own score.
/// It takes a few scenarios at a time through the whole vine, so that their slots stay in the cache.
/// </summary>
/// <param name="copulas">By edge. Read on each run, so that the owner may move them.</param>
internal sealed class Sampler(DrawColumn[] columns, PairCopula[] copulas, int slots)
{
    private const int Tile = 256;

    private readonly int[] offsets = Offsets(columns, slots);

    /// <summary>Rows are by variable. <paramref name="into"/> may be too short for the factor, or empty.</summary>
    /// <param name="given">Variables whose scores are fixed. Their innovations are written instead of read.</param>
    /// <param name="logDensities">Gains the log copula density of the given variables' edges.</param>
    public void Run(float[][] innovations, float[][] into, IReadOnlyDictionary<int, float>? given = null, float[]? logDensities = null)
    {
        var buffer = ArrayPool<float>.Shared.Rent(offsets.Max() + Tile);
        for (var start = 0; start < innovations[0].Length; start += Tile)
        {
            var tile = new TileOfSlots(buffer, offsets, Math.Min(Tile, innovations[0].Length - start));
            foreach (var column in columns)
            {
                var innovation = innovations[column.Variable].AsSpan(start, tile.Count);
                if (given is not null && given.TryGetValue(column.Variable, out var score))
                {
                    tile[column.Variable].Fill(score);
                    Ascend(column, tile, logDensities is null ? [] : logDensities.AsSpan(start, tile.Count));
                    tile[column.Top].CopyTo(innovation);
                }
                else
                {
                    innovation.CopyTo(tile[column.Top]);
                    Descend(column, tile);
                }

                if (column.Variable < into.Length)
                {
                    tile[column.Variable].CopyTo(into[column.Variable].AsSpan(start));
                }
            }
        }

        ArrayPool<float>.Shared.Return(buffer);
    }

    private static int[] Offsets(DrawColumn[] columns, int slots)
    {
        var offsets = new int[slots];
        var written = columns.SelectMany(column => column.Steps.SelectMany(step => new[] { step.OwnOut, step.OtherOut }).Append(column.Variable));
        foreach (var (index, slot) in written.OfType<int>().Index())
        {
            offsets[slot] = index * Tile;
        }

        return offsets;
    }

    private void Descend(DrawColumn column, TileOfSlots tile)
    {
        for (var i = column.Steps.Length - 1; i >= 0; i--)
        {
            var step = column.Steps[i];
            copulas[step.Edge].HInverse(step.Side, tile[step.OwnOut], tile[step.Other], tile[step.Own]);
            ConditionOther(step, tile);
        }
    }

    private void Ascend(DrawColumn column, TileOfSlots tile, Span<float> logDensities)
    {
        foreach (var step in column.Steps)
        {
            if (!logDensities.IsEmpty)
            {
                var (first, second) = step.Side == Side.First ? (step.Own, step.Other) : (step.Other, step.Own);
                copulas[step.Edge].LogDensity(tile[first], tile[second], tile[step.OwnOut]);
                TensorPrimitives.Add(logDensities, tile[step.OwnOut], logDensities);
            }

            copulas[step.Edge].H(step.Side, tile[step.Own], tile[step.Other], tile[step.OwnOut]);
            ConditionOther(step, tile);
        }
    }

    private void ConditionOther(Step step, TileOfSlots tile)
    {
        if (step.OtherOut is { } slot)
        {
            copulas[step.Edge].H(step.Side.Opposite(), tile[step.Other], tile[step.Own], tile[slot]);
        }
    }

    private readonly record struct TileOfSlots(float[] Buffer, int[] Offsets, int Count)
    {
        public Span<float> this[int slot] => Buffer.AsSpan(Offsets[slot], Count);
    }
}
