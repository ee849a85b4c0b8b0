using CsCheck;
using StreamRisk.Models.Innovations;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Series;
using StreamRisk.Numerics.Distributions;
using StreamRisk.Tests.Support;

namespace StreamRisk.Models.Tests.Distributions;

public class NormalTests
{
    [Theory]
    [InlineData(-1, 0.15865525393145705)]
    [InlineData(-3, 0.0013498980316300945)]
    [InlineData(-10, 7.619853024160526e-24)]
    [InlineData(1.959963984540054, 0.975)]
    public void The_cdf_has_its_tabulated_values(double z, double p) => Assert.Equal(1, Normal.Cdf(z) / p, 1e-12);

    [Fact]
    public void The_quantile_inverts_the_cdf() =>
        Gen.Double[-30, 3].ForAll(z => Assert.Equal(z, Normal.Quantile(Normal.Cdf(z)), 1e-11));

    [Fact]
    public void Expected_shortfall_divides_by_the_tail_probability() =>
        Assert.Equal(2.665214220345808, SeriesRisk.Of(NormalInnovation.Standard, Confidence.Of(0.99)).Es, 1e-12);
}
