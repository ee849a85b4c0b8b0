using StreamRisk.Models.Marginals;
using StreamRisk.Models.Specification;
using StreamRisk.Models.Tests.Rolling;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Tests.Marginals;

public class ExpectedReturnTests
{
    [Fact]
    public void A_mean_of_two_standard_errors_is_taken_as_zero() => Assert.Equal(0, Forecast("gas-vine", mean: 0.001));

    [Fact]
    public void A_fund_that_gains_on_nearly_every_day_keeps_its_mean() => Assert.Equal(0.02, Forecast("gas-vine", mean: 0.02), 2e-4);

    [Theory]
    [InlineData("dcc")]
    [InlineData("fhs")]
    public void A_baseline_keeps_the_windows_mean(string kind) => Assert.Equal(0.001, Forecast(kind, mean: 0.001), 1e-12);

    // From 400 returns with a standard deviation of 1%, so the mean's standard error is 0.05%.
    private static double Forecast(string kind, double mean)
    {
        var random = new Rng(1);
        double[] noise = [.. Enumerable.Range(0, 400).Select(_ => 0.01 * random.NextNormal())];
        var shift = mean - noise.Average();
        var spec = Feed.Spec(kind) with { Estimation = Estimation.Mle };
        return Marginal.Fit(Array.ConvertAll(noise, value => value + shift), spec.ForMarginals(), null, seed: 1).Marginal!.Mean;
    }
}
