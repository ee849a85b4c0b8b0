using System.Numerics;
using System.Runtime.CompilerServices;
using StreamRisk.Numerics.Approximation;
using StreamRisk.Numerics.Kernels;
using Doubles = System.Numerics.Vector<double>;

namespace StreamRisk.Pricing.EarlyExercise;

/// <summary>
/// The premium of a put that is exercised in a band: its American less its European value on one trinomial lattice. The lattice
/// moves with the drift, so its probabilities are 1/6, 2/3 and 1/6 whatever the rates.
/// </summary>
internal readonly ref struct LatticePremium
{
    /// <summary>The number of doubles that it works in.</summary>
    public const int Room = 3 * (MostNodes + 2 * DoubleLanes.Widest);

    private const int MostNodes = 512;

    private readonly Span<double> premiums;
    private readonly Span<double> timeValues;
    private readonly double lowest;
    private readonly double spacing;

    public LatticePremium(UnitPut put, Span<double> room)
    {
        var nodesInADeviation = put.NeedsFineRules ? 16 : 8;
        var steps = 3 * nodesInADeviation * nodesInADeviation;
        var nodesAboveStrike = (int)UnitPut.FarOut * nodesInADeviation;
        spacing = put.Deviation / nodesInADeviation;
        var toLowerBoundary = Math.Max(-Math.Log(put.Interest / put.Income), 0) / spacing;
        var count = (int)Math.Min(toLowerBoundary + 2 * nodesAboveStrike, MostNodes) / DoubleLanes.Widest * DoubleLanes.Widest + 2;
        var lowestAtExpiry = (nodesAboveStrike - count) * spacing;
        lowest = lowestAtExpiry - put.Drift;

        var american = room[..count];
        var european = room.Slice(count, count);
        var underlyings = room.Slice(2 * count, count);
        for (var node = 0; node < count; node++)
        {
            underlyings[node] = Math.Exp(lowestAtExpiry + node * spacing);
            american[node] = Math.Max(1 - underlyings[node], 0);
        }

        // A sum over nodes falls short at the payoff's kink by this much (Euler and Maclaurin).
        american[count - nodesAboveStrike] += spacing / 12;
        american.CopyTo(european);
        var discount = Math.Exp(-put.Interest / steps);
        var growth = 1.0;
        for (var step = 1; step <= steps; step++)
        {
            var time = (double)step / steps;
            growth = Math.Exp(-put.Drift * time);
            StepBack(american, discount);
            StepBack(european, discount);

            // The lowest node is so deep in the money that the European put is a forward.
            european[0] = Math.Exp(-put.Interest * time) - underlyings[0] * growth * Math.Exp(-put.Income * time);
            american[0] = Math.Max(european[0], 1 - underlyings[0] * growth);
            Exercise(american, underlyings, growth);
        }

        premiums = european;
        timeValues = american;
        for (var node = 0; node < count; node++)
        {
            premiums[node] = american[node] - european[node];
            timeValues[node] = american[node] - (1 - underlyings[node] * growth);
        }
    }

    /// <summary>Zero beyond the lattice.</summary>
    public double At(double moneyness) => NodeBelow(moneyness) is { } node
        ? Math.Max(PowerSeries.Cubic(premiums[node - 1], premiums[node], premiums[node + 1], premiums[node + 2], (moneyness - lowest) / spacing - node), 0)
        : 0;

    public bool IsExercised(double moneyness) => NodeBelow(moneyness) is { } node && timeValues[node] <= 0 && timeValues[node + 1] <= 0;

    /// <summary>In place: each vector is written only once the next has been read.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void StepBack(Span<double> values, double discount)
    {
        var below = new Doubles(values);
        for (var node = 1; node < values.Length - 1; node += Doubles.Count)
        {
            var expected = (below + new Doubles(values[(node + 1)..]) + new Doubles(values[node..]) * 4) * (discount / 6);
            if (node + Doubles.Count < values.Length - 1)
            {
                below = new Doubles(values[(node + Doubles.Count - 1)..]);
            }

            expected.CopyTo(values[node..]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void Exercise(Span<double> values, Span<double> underlyings, double growth)
    {
        var held = DoubleLanes.Vectors(values[1..^1]);
        var prices = DoubleLanes.Vectors(underlyings[1..^1]);
        for (var i = 0; i < held.Length; i++)
        {
            held[i] = Vector.MaxNative(held[i], Doubles.One - prices[i] * growth);
        }
    }

    private int? NodeBelow(double moneyness)
    {
        var position = (moneyness - lowest) / spacing;
        return position >= 1 && position < premiums.Length - 2 ? (int)position : null;
    }
}
