using StreamRisk.Models.Risk;
using static StreamRisk.Models.Backtests.BreachCounts;

namespace StreamRisk.Models.Backtests;

/// <summary>Does a breach change the chance of a breach on the next bar? (Christoffersen, 1998)</summary>
internal static class Christoffersen
{
    public static TestStatistic Independence(BreachCounts counts)
    {
        var markov = BestLogLikelihood(counts.N01, counts.N00) + BestLogLikelihood(counts.N11, counts.N10);
        return TestStatistic.ChiSquared(2 * (markov - BestLogLikelihood(counts.N01 + counts.N11, counts.N00 + counts.N10)), 1);
    }

    public static TestStatistic ConditionalCoverage(BreachCounts counts, Confidence confidence) =>
        TestStatistic.ChiSquared(Kupiec.Test(counts.Breaches, counts.Bars, confidence).Statistic + Independence(counts).Statistic, 2);
}
