using StreamRisk.Models.Dependence;
using StreamRisk.Models.Tests.Rolling;
using StreamRisk.Models.Tests.Vines;
using StreamRisk.Numerics.Distributions;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Tests.Dependence;

public class RecentCorrelationTests
{
    [Fact]
    public void Thirty_opposed_bars_cancel_a_long_past_of_equal_ones()
    {
        double[] first = [.. Enumerable.Repeat(0.8, 1000)];
        double[] second = [.. first.Select((uniform, bar) => bar < 970 ? uniform : 1 - uniform)];
        Assert.Equal(0, RecentCorrelation.Fit([first, second], nu: null)!.Between(0, 1), 1e-6);
    }

    [Fact]
    public void A_hedge_stays_as_close_while_one_leg_is_closed()
    {
        var columns = Pair(0.98);
        Array.Fill(columns[1], double.NaN, 500, 500);
        Assert.Equal(0.98, RecentCorrelation.Fit(columns, nu: null)!.Between(0, 1), 0.015);
    }

    [Fact]
    public void A_column_that_begins_late_is_as_close_as_its_few_bars_show()
    {
        var columns = Pair(0.98);
        Array.Fill(columns[1], double.NaN, 0, 950);
        Assert.Equal(0.98, RecentCorrelation.Fit(columns, nu: null)!.Between(0, 1), 0.03);
    }

    [Fact]
    public void More_symbols_than_bars_have_no_recent_correlations() =>
        Assert.Null(RecentCorrelation.Fit([.. Enumerable.Repeat<double[]>([0.2, 0.7], 3)], nu: null));

    [Theory]
    [InlineData(2, null)]
    [InlineData(2, 6.0)]
    [InlineData(100, 6.0)]
    public void Half_of_a_perfect_correlation_and_half_of_none_is_a_half_between_standard_scores(int columns, double? nu)
    {
        var scores = Sobol.NormalScores(columns, 16_384, seed: 1);
        var perfect = new RecentCorrelation(Share: 0.5, nu, [.. Enumerable.Repeat(1.0, Triangle.Size(columns))]);
        new RecentScores(columns, 16_384, seed: 1).Blend(perfect, scores);
        Assert.Equal(0.5, Markets.Correlation(scores[0], scores[^1]), 0.02);
        Assert.Equal(-2.326, scores[^1].Order().ElementAt(163), 0.08);
    }

    [Fact]
    public void The_default_model_sees_a_close_pair_come_apart_among_many_symbols()
    {
        var random = new Rng(1);
        double[] Bar(double closeness)
        {
            var market = random.NextNormal();
            double[] own = [.. Enumerable.Range(0, 24).Select(_ => random.NextNormal())];
            own[1] = closeness * own[0] + Math.Sqrt(1 - closeness * closeness) * own[1];
            return Array.ConvertAll(own, value => 0.01 * (0.6 * market + 0.8 * value));
        }

        var model = Feed.Trained(new() { Estimation = Specification.Estimation.Mle }, [.. Enumerable.Range(0, 1000).Select(_ => Bar(closeness: 0.95))]);
        var before = model.Var(1, -1);
        model.Close(Enumerable.Range(0, 50).Select(_ => Bar(closeness: 0)));

        // The truth is √20 times as large. A third of the weight on the new bars gives √7.
        Assert.InRange(model.Var(1, -1) / before, 2, Math.Sqrt(20));
    }

    private static double[][] Pair(double correlation)
    {
        var noise = Markets.Noise(2, 1000, new Rng(1));
        var second = noise[0].Zip(noise[1], (shared, own) => correlation * shared + Math.Sqrt(1 - correlation * correlation) * own);
        return [[.. noise[0].Select(Normal.Cdf)], [.. second.Select(Normal.Cdf)]];
    }
}
