using StreamRisk.Numerics.Distributions;
using StreamRisk.Numerics.Kernels;

namespace StreamRisk.Models.Tests.Kernels;

public class DoubleLanesTests
{
    [Fact]
    public void Exp_agrees_with_its_scalar_twin() => AssertTwins(values => DoubleLanes.Exp(values), Math.Exp, reach: 700, tolerance: 1e-13);

    [Fact]
    public void The_normal_cdf_agrees_with_its_scalar_twin_far_into_the_tail() =>
        AssertTwins(values => DoubleLanes.NormalCdf(values), Normal.Cdf, reach: 30, tolerance: 1e-10);

    private static void AssertTwins(Action<double[]> kernel, Func<double, double> twin, double reach, double tolerance)
    {
        double[] points = [.. Enumerable.Range(-2000, 4000).Select(k => reach * k / 2000)];
        double[] values = [.. points];
        kernel(values);
        Assert.All(values, (value, i) => Assert.Equal(1, value / twin(points[i]), tolerance));
    }
}
