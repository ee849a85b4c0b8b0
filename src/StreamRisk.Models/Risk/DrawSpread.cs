namespace StreamRisk.Models.Risk;

/// <summary>How one symbol's log return at a given probability differs between posterior draws.</summary>
/// <param name="Knots">The mean over the draws at some probabilities, ascending.</param>
/// <param name="Shifts">By knot and draw: the draw's return less that mean.</param>
internal sealed record DrawSpread(float[] Knots, float[][] Shifts)
{
    public int Draws => Shifts[0].Length;

    /// <summary>Half the distance between the knots a third of the way in from each end: about 1.6 standard deviations.</summary>
    public double Width => (Knots[^(Knots.Length / 3 + 1)] - Knots[Knots.Length / 3]) / 2;

    /// <summary>Adds a multiple of each draw's shift at a return, by a straight line through the two nearest knots.</summary>
    public void AddAt(float logReturn, double multiple, RowSum sum)
    {
        var upper = 1;
        foreach (var knot in Knots.AsSpan(1, Knots.Length - 2))
        {
            upper += knot < logReturn ? 1 : 0;
        }

        var width = Knots[upper] - Knots[upper - 1];
        var along = width > 0 ? (logReturn - Knots[upper - 1]) / width : 0;
        sum.Add(Shifts[upper - 1], multiple * (1 - along));
        sum.Add(Shifts[upper], multiple * along);
    }
}
