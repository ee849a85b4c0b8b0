using StreamRisk.Numerics.Distributions;

namespace StreamRisk.Models.Backtests;

internal readonly record struct TestStatistic(double Statistic, double PValue)
{
    /// <summary>Rounding can leave a likelihood ratio a hair below zero.</summary>
    public static TestStatistic ChiSquared(double statistic, int degrees) =>
        new(Math.Max(statistic, 0), TailProbability.ChiSquaredAbove(statistic, degrees));
}
