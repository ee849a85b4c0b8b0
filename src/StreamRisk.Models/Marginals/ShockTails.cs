using StreamRisk.Models.Innovations;
using StreamRisk.Models.Risk;

namespace StreamRisk.Models.Marginals;

/// <summary>By draw: the signed shock at which each tail begins, and the mean of the shocks in that tail.</summary>
internal sealed record ShockTails(double[] LowerQuantile, double[] LowerMean, double[] UpperQuantile, double[] UpperMean)
{
    public static ShockTails Of(IReadOnlyList<Distribution> shocks, Confidence confidence)
    {
        double[] lower = [.. shocks.Select(shock => shock.QuickQuantile(confidence.Tail))],
            upper = [.. shocks.Select(shock => shock.QuickQuantile(confidence.Level))];
        return new(
            lower, [.. shocks.Select((shock, draw) => shock.PartialMean(lower[draw]) / confidence.Tail)],
            upper, [.. shocks.Select((shock, draw) => (shock.Mean - shock.PartialMean(upper[draw])) / confidence.Tail)]);
    }
}
