using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace StreamRisk.Models.Risk;

/// <summary>
/// A <see cref="DrawSpread"/> in terms of a leg's unit P&amp;L. A draw's shift runs straight from knot to knot and is level beyond the
/// outermost, so its mean over any scenarios is a weighted sum of the shifts at the knots.
/// </summary>
internal sealed class LegSpread
{
    private readonly float[][] shifts;
    private readonly Vector512<float> slopes, gaps;

    /// <param name="multiple">Turns the symbol's log return into the leg's.</param>
    public LegSpread(DrawSpread spread, double multiple, bool linear)
    {
        Span<float> knots = [.. spread.Knots];
        shifts = [.. spread.Shifts];
        if (multiple < 0)
        {
            knots.Reverse();
            Array.Reverse(shifts);
        }

        (Vector512.Create<float>(knots) * (float)multiple).CopyTo(knots);
        if (!linear)
        {
            RowKernels.ExpM1(knots);
        }

        Knots = Vector512.Create<float>(knots);
        gaps = Next(Knots) - Knots;
        slopes = (linear ? Vector512<float>.One : Vector512<float>.One + Knots) * (float)multiple;
    }

    public int Draws => shifts[0].Length;

    /// <summary>In unit P&amp;L, ascending.</summary>
    public Vector512<float> Knots { get; }

    /// <summary>Adds each draw's mean shift of the P&amp;L over the scenarios of a VaR and over those of its ES, times <paramref name="exposure"/>.</summary>
    /// <param name="atVar">With <paramref name="beyondVar"/>: by knot, the mean over those scenarios of the greater of the P&amp;L and the knot.</param>
    public void AddMeanShifts(Vector512<float> atVar, Vector512<float> beyondVar, float exposure, Span<float> ofVar, Span<float> ofEs)
    {
        Span<float> varWeights = stackalloc float[DrawSpread.KnotCount], esWeights = stackalloc float[DrawSpread.KnotCount];
        Weigh(atVar, exposure, varWeights);
        Weigh(beyondVar, exposure, esWeights);
        TwinSums.Add(shifts, varWeights, esWeights, ofVar, ofEs);
    }

    /// <summary>Each knot takes the next one's value, and the last keeps its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Next(Vector512<float> byKnot)
    {
        var up = Vector256.Create(1, 2, 3, 4, 5, 6, 7, 7);
        return Vector512.Create(Vector256.Shuffle(byKnot.GetLower(), up).WithElement(7, byKnot.GetUpper().ToScalar()), Vector256.Shuffle(byKnot.GetUpper(), up));
    }

    /// <summary>Each knot takes the value of the one before, and the first 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Previous(Vector512<float> byKnot)
    {
        var down = Vector256.Create(0, 0, 1, 2, 3, 4, 5, 6);
        return Vector512.Create(Vector256.Shuffle(byKnot.GetLower(), down).WithElement(0, 0), Vector256.Shuffle(byKnot.GetUpper(), down).WithElement(0, byKnot.GetLower()[7]));
    }

    // From one knot to the next, the mean rises by the gap times the share of the scenarios that lie below, averaged over the gap.
    private void Weigh(Vector512<float> floored, float exposure, Span<float> weights)
    {
        var shares = Vector512.ClampNative((Next(floored) - floored) / gaps, Vector512<float>.Zero, Vector512<float>.One);
        var below = Vector512.ConditionalSelect(Vector512.GreaterThan(gaps, Vector512<float>.Zero), shares, Vector512<float>.One);
        ((below - Previous(below)) * slopes * exposure).CopyTo(weights);
    }
}
