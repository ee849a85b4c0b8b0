using MathNet.Numerics.Distributions;
using StreamRisk.Models.Series;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Tests.Series;

/// <summary>GJR returns with t shocks of 6 degrees of freedom, written apart from the models under test.</summary>
internal sealed record Simulated(double[] Returns, double[] Volatilities)
{
    public const double Nu = 6;

    public static Simulated Gjr(int count, ulong seed, double alpha = 0.03, double gamma = 0.1, double beta = 0.88)
    {
        var (random, variance, series) = (new Rng(seed), 1e-4, new Simulated(new double[count], new double[count]));
        for (var t = 0; t < count; t++)
        {
            series.Volatilities[t] = Math.Sqrt(variance);
            var value = series.Returns[t] = StudentT.Sample(random, 0, Math.Sqrt(variance * (Nu - 2) / Nu), Nu);
            variance = 4e-6 + (value < 0 ? alpha + gamma : alpha) * value * value + beta * variance;
        }

        return series;
    }

    public static ReturnSeries Prepared(double[] returns) =>
        ReturnSeries.TryCreate(returns, out var series, out var reason) ? series : throw new ArgumentException(reason);
}
