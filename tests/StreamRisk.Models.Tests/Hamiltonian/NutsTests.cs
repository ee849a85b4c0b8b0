using System.Runtime.Intrinsics;
using CsCheck;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using StreamRisk.Inference.Diagnostics;
using StreamRisk.Inference.Hamiltonian;
using StreamRisk.Inference.Posteriors;
using StreamRisk.Models.Tests.Optimisation;
using StreamRisk.Tests.Support;

namespace StreamRisk.Models.Tests.Hamiltonian;

public class NutsTests
{
    private const double Rho = 0.999;
    private static readonly Parameter Flat = new("x", new Prior.Gauss(0, 1e6), Start: 1);

    private static readonly Objective Ridge = new(x =>
    {
        double first = (Rho * x[1] - x[0]) / (1 - Rho * Rho), second = (Rho * x[0] - x[1]) / (1 - Rho * Rho);
        return ((first * x[0] + second * x[1]) / 2, [first, second]);
    });

    [Fact]
    public void A_narrow_ridge_takes_few_steps_and_has_its_moments()
    {
        var estimate = Nuts.Sample([Flat, Flat], () => Ridge, new());
        Assert.InRange(estimate.MeanSteps, 1, 6);
        Assert.Equal(1, Moments.Sd(estimate.Draws[0]), 0.06);
        Assert.Equal(Rho, Correlation.Pearson(estimate.Draws[0], estimate.Draws[1]), 2e-4);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.5)]
    [InlineData(0.99)]
    public void A_skewed_density_has_its_quantiles(double p)
    {
        var draws = Nuts.Sample([new("x", new Prior.Gamma(1.5, 1), Start: 1, Lower: 0)], () => new Objective(_ => (0, [0])), new() { Draws = 20_000 }).Draws[0];
        var below = Array.ConvertAll(draws, draw => Gamma.CDF(1.5, 1, draw) < p ? 1.0 : 0);
        Assert.Equal(p, below.Average(), 4 * Convergence.Mcse(below, 4));
    }

    [Fact]
    public void A_cliff_is_reported_as_divergences_and_never_crossed()
    {
        var estimate = Nuts.Sample([Flat], () => new Objective(x => (x[0] < -1 ? double.NaN : -x[0] * x[0] / 2, [-x[0]])), new());
        Assert.True(estimate.Divergences > 0);
        Assert.True(estimate.Draws[0].Min() >= -1);
    }

    [Fact]
    public void Threads_do_not_change_a_bit() => Assert.Equal(
        Nuts.Sample([Flat, Flat], () => Ridge, new()).Draws,
            Nuts.Sample([Flat, Flat], () => Ridge, new() { Threads = new() { MaxDegreeOfParallelism = 4 } }).Draws);

    [Fact]
    public void Progress_adds_up_to_the_draws()
    {
        var kept = 0;
        Nuts.Sample([Flat, Flat], () => Ridge, new() { Draws = 250, Progress = draws => kept += draws });
        Assert.Equal(1000, kept);
    }

    [Fact]
    public void The_metric_undoes_its_own_bend() => Gen.Select(Gen.Double[-8, 8], Gen.Double[-8, 8], Gen.Double[-2, 2]).ForAll(
        (first, second, skewness) =>
        {
            var (metric, white) = (new Metric(new([1, -2], [4, 1, 1, 2], [skewness, -0.5], 1)), Vector512.Create(first, second, 0, 0, 0, 0, 0, 0));
            Assert.True(Vector512.LessThanAll(Vector512.Abs(metric.White(metric.Position(white)) - white), Vector512.Create(1e-10)));
        });
}
