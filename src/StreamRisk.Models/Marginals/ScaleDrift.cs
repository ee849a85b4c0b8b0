namespace StreamRisk.Models.Marginals;

/// <summary>
/// Page's (1954) cumulative sums of the evidence that returns run at twice, or at half, the volatility forecast for them.
/// They catch a change that all draws miss alike, which the draws' relative scores cannot show.
/// </summary>
internal readonly record struct ScaleDrift(double Wilder, double Calmer)
{
    // The logarithm of a likelihood ratio. A correct model takes longer than its exponential, on average, to pass it on one side.
    private const double Threshold = 9;

    // One outlier is no change of regime, so it counts as no more than this squared normal score.
    private const double LargestSquare = 16;

    public bool IsEvident() => Math.Max(Wilder, Calmer) > Threshold;

    public ScaleDrift Next(double normalScore)
    {
        var square = Math.Min(normalScore * normalScore, LargestSquare);
        return new(Math.Max(0, Wilder + 0.375 * square - Math.Log(2)), Math.Max(0, Calmer + Math.Log(2) - 1.5 * square));
    }
}
