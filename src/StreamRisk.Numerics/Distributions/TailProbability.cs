using MathNet.Numerics;

namespace StreamRisk.Numerics.Distributions;

/// <summary>The tail areas that turn test statistics into p-values.</summary>
internal static class TailProbability
{
    public static double ChiSquaredAbove(double statistic, int degrees) =>
        statistic <= 0 ? 1 : SpecialFunctions.GammaUpperRegularized(degrees / 2.0, statistic / 2);

    public static double BinomialAtMost(int successes, int trials, double probability) =>
        successes >= trials ? 1 : SpecialFunctions.BetaRegularized(trials - successes, successes + 1, 1 - probability);
}
