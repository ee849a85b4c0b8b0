namespace StreamRisk.Models.Intraday;

/// <summary>
/// A symbol's move over about its last hour: a sum of its steps in which the older fade. Its size means the same whatever the length
/// of a step, and a bounce between bid and ask cancels in it but for the last. Time is in days of variance.
/// </summary>
/// <param name="Time">Its variance, in days.</param>
/// <param name="Bounces">Its variance from the bounce, as a multiple of that of one price.</param>
/// <param name="Last">The latest step.</param>
internal readonly record struct Swing(double Move, double Time, double Bounces, double Last, BounceEvidence Evidence)
{
    public const double Reach = 0.08;

    /// <summary>Takes a step.</summary>
    public Swing Then(double move, double time)
    {
        if (time >= Reach || Time >= Reach || Time == 0)
        {
            return new(move, time, Bounces: 2, move, Evidence);
        }

        var kept = 1 - time / Reach;
        return new(kept * Move + move, kept * kept * Time + time, kept * kept * Bounces + 2 - 2 * kept, move, Evidence.With(Last, move));
    }

    public Swing Broken() => default(Swing) with { Evidence = Evidence };

    /// <summary>Its size at the rate of a whole day, less the bounce.</summary>
    /// <param name="step">The time of the latest step.</param>
    public double Size(double step)
    {
        var noise = Time < Reach ? Evidence.Share() : 0;
        var signal = Time * (1 - noise) / step;
        return Math.Abs(Move) * Math.Sqrt(signal / (signal + Bounces * noise / 2) / Time);
    }
}
