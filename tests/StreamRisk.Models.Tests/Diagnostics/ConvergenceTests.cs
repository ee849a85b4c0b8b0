using StreamRisk.Inference.Diagnostics;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Tests.Support;

namespace StreamRisk.Models.Tests.Diagnostics;

public class ConvergenceTests
{
    [Theory]
    [InlineData("sticky")]
    [InlineData("heavy")]
    [InlineData("shifted")]
    public void Each_figure_is_that_of_the_posterior_package(string name)
    {
        var draws = SharedSeries.Column("reference/mcmc-diagnostics-draws.csv", name);
        var expected = SharedSeries.Reference("mcmc-diagnostics.json")["diagnostics"]!["values"]![name]!;
        var convergence = Convergence.Of(draws, chains: 4);
        Assert.Equal((double)expected["rhat"]!, convergence.Rhat, 1e-9);
        Assert.Equal((double)expected["ess_bulk"]!, convergence.EssBulk, 1e-6);
        Assert.Equal((double)expected["ess_tail"]!, convergence.EssTail, 1e-6);
        Assert.Equal((double)expected["ess_mean"]!, Convergence.EssOfMean(draws, 4), 1e-6);
        Assert.Equal((double)expected["mcse_mean"]!, Convergence.Mcse(draws, 4), 1e-9);
    }

    [Fact]
    public void Chains_that_never_moved_fail_with_finite_figures() => Assert.Equal(new(99, 1, 1), Convergence.Of(new double[400], chains: 4));

    [Fact]
    public void Autocorrelation_is_that_of_an_autoregression() =>
        Assert.Equal(0.8 * 0.8 * 0.8, new Chains(Autoregression(new(1), 40_000), 1).Autocorrelation(3), 0.02);

    [Fact]
    public void Geweke_is_standard_normal_on_stationary_chains()
    {
        var random = new Rng(2);
        Assert.Equal(1, Moments.Sd([.. Enumerable.Range(0, 400).Select(_ => Convergence.Geweke(Autoregression(random, 4000)))]), 0.12);
    }

    [Fact]
    public void Geweke_sees_a_shift_in_the_first_tenth_and_none_between_it_and_the_last_half()
    {
        var chain = Autoregression(new(3), 4000);
        double[] Shifted(int from, int to) => [.. chain.Select((draw, t) => t >= from && t < to ? draw + 3 : draw)];
        Assert.True(Convergence.Geweke(Shifted(0, 400)) > 5);
        Assert.Equal(Convergence.Geweke(chain), Convergence.Geweke(Shifted(400, 2000)));
    }

    private static double[] Autoregression(Rng random, int count)
    {
        var value = random.NextNormal() / 0.6;
        return [.. Enumerable.Range(0, count).Select(_ => value = 0.8 * value + random.NextNormal())];
    }
}
