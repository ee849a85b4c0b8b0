using System.Numerics;

namespace StreamRisk.Numerics.Sampling;

/// <summary>
/// Chooses Sobol direction numbers for 2^bits points. Each leading digit of a coordinate is a parity of some bits of the point's index.
/// Two scrambled coordinates are correlated only where a sum of leading digits of one is the same parity as a sum of the other's,
/// so each dimension takes, of some seeded candidates, the one whose sums coincide least with those before it.
/// </summary>
internal static class SobolDirections
{
    private const int Candidates = 48;
    private const int LeadingDigits = 8;

    /// <summary>For each dimension in turn, the number that each bit of the index adds to the coordinate, out of 2^bits.</summary>
    public static IEnumerable<int[]> Choose(int bits)
    {
        var taken = new float[1 << bits];
        var parities = new int[1 << Math.Min(bits, LeadingDigits)];

        // The share of a normal score's variance that one sum carries falls about fivefold with each further digit.
        var weights = Enumerable.Range(0, parities.Length).Select(sum => (float)Math.Pow(0.2, BitOperations.Log2((uint)sum))).ToArray();
        var rng = new Rng(0);

        yield return Take([.. Enumerable.Range(0, bits).Select(k => 1 << (bits - 1 - k))]);
        foreach (var polynomial in PrimitivePolynomials.Ascending())
        {
            yield return Take(Enumerable.Range(0, Candidates).Select(_ => Candidate(polynomial, bits, rng)).MinBy(Overlap)!);
        }

        float Overlap(int[] directions)
        {
            FindParities(directions, parities);
            var overlap = 0f;
            for (var sum = 1; sum < parities.Length; sum++)
            {
                overlap += weights[sum] * taken[parities[sum]];
            }

            return overlap;
        }

        int[] Take(int[] directions)
        {
            FindParities(directions, parities);
            for (var sum = 1; sum < parities.Length; sum++)
            {
                taken[parities[sum]] += weights[sum];
            }

            return directions;
        }
    }

    /// <summary>Random odd initial numbers, continued by the polynomial's recurrence (Sobol, 1967).</summary>
    private static int[] Candidate(uint polynomial, int bits, Rng rng)
    {
        var degree = BitOperations.Log2(polynomial);
        var directions = new int[bits];
        for (var k = 0; k < bits; k++)
        {
            directions[k] = k < degree ? (2 * rng.Next(1 << k) + 1) << (bits - 1 - k) : directions[k - degree] >> degree;
            for (var lag = 1; k >= degree && lag <= degree; lag++)
            {
                directions[k] ^= (int)(polynomial >> (degree - lag) & 1) * directions[k - lag];
            }
        }

        return directions;
    }

    private static void FindParities(int[] directions, int[] parities)
    {
        for (var digit = 0; 1 << digit < parities.Length; digit++)
        {
            var parity = 0;
            for (var k = 0; k < directions.Length; k++)
            {
                parity |= (directions[k] >> (directions.Length - 1 - digit) & 1) << k;
            }

            for (var sum = 0; sum < 1 << digit; sum++)
            {
                parities[(1 << digit) + sum] = parities[sum] ^ parity;
            }
        }
    }
}
