using MathNet.Numerics.Distributions;
using StreamRisk.Inference.Gibbs;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Tests.Gibbs;

public class GammaVariateTests
{
    [Theory]
    [InlineData(0.3)]
    [InlineData(1)]
    [InlineData(40)]
    public void Draws_pass_the_Kolmogorov_test_at_their_shape_and_rate(double shape)
    {
        const int Count = 20_000;
        var (random, gamma) = (new Rng(1), new GammaVariate(shape));
        var uniforms = Enumerable.Range(0, Count).Select(_ => Gamma.CDF(shape, 3, gamma.Draw(random, rate: 3))).Order();
        Assert.InRange(uniforms.Select((uniform, rank) => Math.Abs(uniform - (rank + 0.5) / Count)).Max(), 0, 1.63 / Math.Sqrt(Count));
    }
}
