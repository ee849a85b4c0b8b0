using StreamRisk.Models.Joint;
using StreamRisk.Numerics.Distributions;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Tests.Joint;

public class CommonVolatilityTests
{
    [Fact]
    public void Scores_with_no_clusters_are_left_nearly_alone() =>
        Assert.All(CommonVolatility.Fit(Uniforms(_ => 1)).Variances, variance => Assert.Equal(1, variance.Scale(1), 0.03));

    [Fact]
    public void A_wild_spell_of_the_market_raises_its_scale_and_not_that_of_the_rest()
    {
        var model = CommonVolatility.Fit(Uniforms(Spells));
        Assert.InRange(model.Variances[0].Scale(1), 1.15, 1.6);
        Assert.Equal(1, model.Variances[^1].Scale(1), 0.05);
    }

    [Fact]
    public void The_scale_returns_to_one_over_a_long_horizon() => Assert.Equal(1, CommonVolatility.Fit(Uniforms(Spells)).Variances[0].Scale(2000), 0.02);

    [Fact]
    public void A_bar_with_no_returns_gives_no_transforms_and_no_nan()
    {
        var uniforms = Enumerable.Repeat(double.NaN, 10).ToArray();
        Assert.All(CommonVolatility.Fit(Uniforms(Spells)).Advance(uniforms).Variances, variance => Assert.InRange(variance.Scale(1), 0.5, 1.6));
        Assert.All(uniforms, uniform => Assert.Equal(double.NaN, uniform));
    }

    // Calm and wild in turn, 100 bars each, ending wild.
    private static double Spells(int bar) => bar / 100 % 2 == 0 ? 0.5 : 1.32;

    private static double[][] Uniforms(Func<int, double> marketVolatility)
    {
        var random = new Rng(1);
        var market = Enumerable.Range(0, 1000).Select(bar => marketVolatility(bar) * random.NextNormal()).ToArray();
        return [.. Enumerable.Range(0, 10).Select(_ => Array.ConvertAll(market, factor => Normal.Cdf(0.6 * factor + 0.8 * random.NextNormal())))];
    }
}
