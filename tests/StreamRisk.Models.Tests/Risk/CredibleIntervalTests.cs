using CsCheck;
using MathNet.Numerics.Statistics;
using StreamRisk.Models.Risk;
using StreamRisk.Tests.Support;

namespace StreamRisk.Models.Tests.Risk;

public class CredibleIntervalTests
{
    [Fact]
    public void The_ends_are_the_type_7_quantiles() =>
        Gen.Int[-50, 50].Array[2, 300].ForAll(shifts =>
        {
            var (low, high) = CredibleInterval.Of(10, Array.ConvertAll(shifts, shift => (float)shift), 2);
            var values = Array.ConvertAll(shifts, shift => 10 + 2.0 * shift);
            Assert.Equal(values.QuantileCustom(0.025, QuantileDefinition.R7), low, 1e-9);
            Assert.Equal(values.QuantileCustom(0.975, QuantileDefinition.R7), high, 1e-9);
        }, cases: 200);
}
