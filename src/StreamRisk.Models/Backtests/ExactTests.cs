using MathNet.Numerics;
using StreamRisk.Models.Risk;
using StreamRisk.Numerics.Distributions;

namespace StreamRisk.Models.Backtests;

/// <summary>The questions of Kupiec and Christoffersen, answered by counting. Their χ² laws fail where breaches are few.</summary>
internal static class ExactTests
{
    /// <summary>Twice the smaller binomial tail of the number of breaches.</summary>
    public static double Coverage(int breaches, int bars, Confidence confidence)
    {
        var atMost = TailProbability.BinomialAtMost(breaches, bars, confidence.Tail);
        var atLeast = TailProbability.BinomialAtMost(bars - breaches, bars, confidence.Level);
        return Math.Min(1, 2 * Math.Min(atMost, atLeast));
    }

    /// <summary>The share of all placings of the breaches in which at least as many follow another, which is to say in as few runs.</summary>
    public static double Clusters(BreachCounts counts)
    {
        if (counts.N11 == 0)
        {
            return 1;
        }

        var placings = SpecialFunctions.BinomialLn(counts.Bars, counts.Breaches);
        var gaps = counts.Bars - counts.Breaches + 1;
        double Share(int runs) =>
            Math.Exp(SpecialFunctions.BinomialLn(counts.Breaches - 1, runs - 1) + SpecialFunctions.BinomialLn(gaps, runs) - placings);

        return Math.Min(1, Enumerable.Range(1, counts.Breaches - counts.N11).Sum(Share));
    }
}
