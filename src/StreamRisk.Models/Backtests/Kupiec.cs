using StreamRisk.Models.Risk;

namespace StreamRisk.Models.Backtests;

/// <summary>Is the breach rate 1 − confidence? Two-sided (Kupiec, 1995).</summary>
internal static class Kupiec
{
    public static TestStatistic Test(int breaches, int bars, Confidence confidence)
    {
        var calm = bars - breaches;
        return TestStatistic.ChiSquared(
            2 * (BreachCounts.BestLogLikelihood(breaches, calm) - BreachCounts.LogLikelihood(breaches, calm, confidence.Tail)), 1);
    }
}
