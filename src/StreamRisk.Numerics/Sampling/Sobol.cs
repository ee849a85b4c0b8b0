using System.Numerics;
using StreamRisk.Numerics.Distributions;

namespace StreamRisk.Numerics.Sampling;

/// <summary>Sobol points under Owen's (1995) nested scrambling. Powers of two are the best counts.</summary>
internal static class Sobol
{
    /// <summary>With fewer points to a dimension than this, some pairs of Sobol coordinates are more correlated than random ones.</summary>
    private const int PointsPerDimension = 64;

    /// <summary>
    /// Normal scores by dimension, then point. Each dimension holds the midpoint of each of <paramref name="count"/> equally likely
    /// strata once. The points come in random order, so sets of different seeds are independent point by point, and so is anything
    /// else that goes by a point's index. Dimensions past count / 64 are shuffled apart, as in a Latin hypercube.
    /// Asking for more dimensions leaves the earlier ones as they were.
    /// </summary>
    public static float[][] NormalScores(int dimensions, int count, ulong seed)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        var bits = BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)count));
        var midpoints = Enumerable.Range(0, count).Select(stratum => (float)Normal.Quantile((stratum + 0.5) / count)).ToArray();
        var order = Enumerable.Range(0, count).ToArray();
        var rng = new Rng(seed);
        var pointInCell = new int[1 << bits];
        var scrambled = new int[1 << bits];
        var scores = new float[dimensions][];
        using var directions = SobolDirections.Choose(bits).GetEnumerator();
        for (var dimension = 0; dimension < dimensions; dimension++)
        {
            var isSobol = dimension == 0 || dimension < count / PointsPerDimension;
            if (dimension == 0 || !isSobol)
            {
                Shuffle(order, rng);
            }

            if (isSobol && directions.MoveNext())
            {
                Scramble(scrambled, rng);
                Place(directions.Current, scrambled, pointInCell);
            }

            var row = scores[dimension] = new float[count];
            var stratum = 0;
            foreach (var point in pointInCell)
            {
                if (point < count)
                {
                    row[order[point]] = midpoints[stratum++];
                }
            }
        }

        return scores;
    }

    /// <summary>Walks the points in Gray-code order, in which each differs from the last by one direction number.</summary>
    private static void Place(int[] directions, int[] scrambled, int[] pointInCell)
    {
        var cell = 0;
        pointInCell[scrambled[0]] = 0;
        for (var point = 1; point < pointInCell.Length; point++)
        {
            cell ^= directions[BitOperations.TrailingZeroCount(point)];
            pointInCell[scrambled[cell]] = point;
        }
    }

    /// <summary>A permutation of the cells that swaps the two halves of each binary interval with probability a half.</summary>
    private static void Scramble(int[] cells, Rng rng)
    {
        cells[0] = 0;
        for (var intervals = 1; intervals < cells.Length; intervals *= 2)
        {
            for (var interval = intervals - 1; interval >= 0; interval--)
            {
                var first = 2 * cells[interval] + (int)(rng.NextBits() >> 63);
                (cells[2 * interval], cells[2 * interval + 1]) = (first, first ^ 1);
            }
        }
    }

    // Random.Shuffle does not promise the same order in every release of .NET.
    private static void Shuffle(int[] values, Rng rng)
    {
        for (var last = values.Length - 1; last > 0; last--)
        {
            var other = rng.Next(last + 1);
            (values[last], values[other]) = (values[other], values[last]);
        }
    }
}
