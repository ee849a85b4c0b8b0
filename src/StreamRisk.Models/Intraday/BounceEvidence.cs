namespace StreamRisk.Models.Intraday;

/// <summary>How much of a step's variance is the bounce between bid and ask, which makes each step undo the one before (Roll, 1984).</summary>
internal readonly record struct BounceEvidence(double Products, double Squares, double Count)
{
    private const double Kept = 0.999;
    private const double LargestShare = 0.98;

    public BounceEvidence With(double before, double move) =>
        new(Kept * Products + before * move, Kept * Squares + (before * before + move * move) / 2, Kept * Count + 1);

    /// <summary>The root mean square of a step, bounce and all.</summary>
    public double Spread() => Count > 0 ? Math.Sqrt(Squares / Count) : 0;

    /// <summary>Twice the negative autocorrelation, as far as that stands out of its own noise.</summary>
    public double Share()
    {
        var reversal = Squares > 0 ? -Products / Squares : 0;
        return reversal > 0 ? Math.Clamp(2 * (reversal - 1 / (Count * reversal)), 0, LargestShare) : 0;
    }
}
