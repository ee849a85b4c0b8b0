using System.Runtime.Intrinsics;

namespace StreamRisk.Models.Risk;

/// <summary>
/// Where VaR and ES at one confidence lie among equally likely scenarios, ranked from 0, the worst. The measures take
/// running sums: <c>sums[k]</c> is the total of some quantity over the k worst scenarios.
/// </summary>
internal readonly struct TailRanks
{
    private readonly int above, below, whole, reach;
    private readonly double towardBelow, mass;

    public TailRanks(Confidence confidence, int scenarios)
    {
        var position = (scenarios - 1) * confidence.Tail;
        above = (int)position;
        below = Math.Min(above + 1, scenarios - 1);
        towardBelow = position - above;
        mass = scenarios * confidence.Tail;
        whole = (int)mass;

        // The scenarios on each side of the VaR that its components are averaged over: one or two alone would be noise.
        reach = Math.Max(1, Math.Min((int)(9 * Math.Sqrt(mass)), 2 * whole / 3));
    }

    /// <summary>The only running sums that the measures read.</summary>
    public IEnumerable<int> Cuts => [whole, whole + 1, above + 1 - reach, above + 1, below, below + reach];

    /// <summary>The weight of each rank in <see cref="NearVar(ReadOnlySpan{double}, double)"/> and in the tail's mean.</summary>
    public TailScenarios Weigh(ReadOnlySpan<int> worst, double balance)
    {
        var depth = Math.Max(whole + 1, below + reach);
        var weights = new TailScenarios([.. worst[..depth]], new float[depth], new float[depth]);
        for (var rank = 0; rank < depth; rank++)
        {
            var beyond = rank > above - reach && rank <= above ? balance : 0;
            var within = rank >= below && rank < below + reach ? 1 - balance : 0;
            weights.VarWeights[rank] = (float)((beyond + within) / reach);
            weights.EsWeights[rank] = (float)(Math.Clamp(mass - rank, 0, 1) / mass);
        }

        return weights;
    }

    /// <summary>The type-7 quantile.</summary>
    public double Var(ReadOnlySpan<float> losses, ReadOnlySpan<int> worst) =>
        losses[worst[above]] + towardBelow * ((double)losses[worst[below]] - losses[worst[above]]);

    /// <summary>The mean over the tail, with a fractional weight on the boundary scenario. Of the losses, it is the ES.</summary>
    public double TailMean(ReadOnlySpan<double> sums) => (sums[whole] + (mass - whole) * (sums[whole + 1] - sums[whole])) / mass;

    public Vector512<float> TailMean(ReadOnlySpan<Vector512<float>> sums) =>
        (sums[whole] + (float)(mass - whole) * (sums[whole + 1] - sums[whole])) / (float)mass;

    /// <summary>The weight of the scenarios just beyond the VaR, against those just short of it, at which their mean loss is the VaR.</summary>
    public double Balance(ReadOnlySpan<double> lossSums, double var)
    {
        double beyond = NearVar(lossSums, 1), within = NearVar(lossSums, 0);
        return beyond > within ? Math.Clamp((var - within) / (beyond - within), 0, 1) : 0.5;
    }

    public double NearVar(ReadOnlySpan<double> sums, double balance) =>
        (balance * (sums[above + 1] - sums[above + 1 - reach]) + (1 - balance) * (sums[below + reach] - sums[below])) / reach;

    public Vector512<float> NearVar(ReadOnlySpan<Vector512<float>> sums, float balance) =>
        (balance * (sums[above + 1] - sums[above + 1 - reach]) + (1 - balance) * (sums[below + reach] - sums[below])) / reach;
}
