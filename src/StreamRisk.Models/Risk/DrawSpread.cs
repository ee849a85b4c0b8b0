namespace StreamRisk.Models.Risk;

/// <summary>How one symbol's move at a given probability differs between posterior draws.</summary>
/// <param name="Knots">The mean over the draws at <see cref="KnotCount"/> probabilities, ascending.</param>
/// <param name="Shifts">By knot and draw: the draw's return less that mean, for straight lines from knot to knot.</param>
internal sealed record DrawSpread(float[] Knots, float[][] Shifts)
{
    /// <summary>As many as fill one 512-bit vector.</summary>
    public const int KnotCount = 16;

    public int Draws => Shifts[0].Length;
}
