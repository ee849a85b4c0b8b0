using CsCheck;
using MathNet.Numerics.Distributions;
using StreamRisk.Inference.Hamiltonian;
using StreamRisk.Inference.Posteriors;
using StreamRisk.Models.Tests.Optimisation;
using StreamRisk.Tests.Support;

namespace StreamRisk.Models.Tests.Posteriors;

public class PriorTests
{
    private static readonly Objective NoData = new(_ => (0, [0]));

    private static readonly (Prior Own, IContinuousDistribution Peer)[] Pairs =
    [
        (new Prior.Gauss(0.3, 2), new Normal(0.3, 2)), (new Prior.Cauchy(1, 0.25), new Cauchy(1, 0.25)),
            (new Prior.Uniform(0, 3), new ContinuousUniform(0, 3)),
        (new Prior.Gamma(5, 2), new Gamma(5, 2)), (new Prior.InverseGamma(3, 2), new InverseGamma(3, 2)),
            (new Prior.LogNormal(-1, 0.5), new LogNormal(-1, 0.5)),
        (new Prior.Beta(20, 1.5), new Beta(20, 1.5)),
    ];

    [Fact]
    public void Each_density_is_that_of_MathNet_up_to_a_constant() => Gen.Double[0.01, 0.99].ForAll(
        x => Assert.All(Pairs, pair => Assert.Equal(pair.Peer.DensityLn(x) - pair.Peer.DensityLn(0.5), Fall(pair.Own, x, 0.5), 1e-9)));

    [Fact]
    public void Each_gradient_matches_finite_differences() => Assert.All(Pairs, pair =>
        Objective.AssertGradientMatchesDifferences(new Posterior([new Parameter("x", pair.Own, 0.5).Under(pair.Own)], NoData), [0.4]));

    [Fact]
    public void A_standardised_prior_is_the_same_belief_in_another_unit() => Assert.All(Pairs[..^1], pair =>
        Assert.Equal(Fall(pair.Own, 0.8, 0.4), Fall(pair.Own.Standardised(0, 4)!, 0.2, 0.1), 1e-12));

    [Fact]
    public void The_second_number_of_a_gamma_is_a_rate_and_no_location()
    {
        var draws = Nuts.Sample([new("x", new Prior.Gamma(5, 2), Start: 1, Lower: 0)], () => NoData, new()).Draws[0];
        Assert.Equal(2.5, draws.Average(), 0.1);
        Assert.True(draws.Min() < 1);
    }

    private static double Fall(Prior prior, double x, double from) => prior.LogDensity(x, out _) - prior.LogDensity(from, out _);
}
