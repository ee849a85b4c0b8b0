using System.Runtime.Intrinsics;

namespace StreamRisk.Models.Risk;

/// <summary>
/// A <see cref="DrawSpread"/> in terms of a leg's unit P&amp;L. A draw's shift runs straight from knot to knot and is level beyond the
/// outermost, so its mean over any scenarios is a weighted sum of the shifts at the knots.
/// </summary>
internal sealed class LegSpread
{
    private const int Last = DrawSpread.KnotCount - 1;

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

    /// <summary>Adds each draw's mean shift of the P&amp;L over some scenarios, times <paramref name="exposure"/>.</summary>
    /// <param name="floored">By knot, the mean over those scenarios of the greater of the P&amp;L and the knot.</param>
    public void AddMeanShifts(Vector512<float> floored, float exposure, Span<float> byDraw)
    {
        // From one knot to the next, that mean rises by the gap times the share of the scenarios that lie below, averaged over the gap.
        Span<float> below = stackalloc float[DrawSpread.KnotCount + 1], weights = stackalloc float[DrawSpread.KnotCount];
        var shares = Vector512.ClampNative((Next(floored) - floored) / gaps, Vector512<float>.Zero, Vector512<float>.One);
        Vector512.ConditionalSelect(Vector512.GreaterThan(gaps, Vector512<float>.Zero), shares, Vector512<float>.One).CopyTo(below[1..]);
        ((Vector512.Create<float>(below[1..]) - Vector512.Create<float>(below)) * slopes * exposure).CopyTo(weights);
        RowKernels.AddTo(shifts, weights, byDraw);
    }

    private static Vector512<float> Next(Vector512<float> byKnot) =>
        Vector512.Shuffle(byKnot, Vector512.Create(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, Last, Last));
}
