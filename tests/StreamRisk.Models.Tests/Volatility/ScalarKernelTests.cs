using CsCheck;
using StreamRisk.Models.Innovations;
using StreamRisk.Models.Volatility;
using StreamRisk.Tests.Support;

namespace StreamRisk.Models.Tests.Volatility;

/// <summary>The kernels for a runtime without SIMD, against those with it.</summary>
public class ScalarKernelTests
{
    private static readonly Gen<LaneSeries> AnySeries = Gen.Double[-6, 6].Array[1, 700].Select(values => new LaneSeries(values));

    [Fact]
    public void The_gjr_likelihood_and_its_slopes_agree() => AnySeries.ForAll(series =>
    {
        var (gjr, shocks) = (new Gjr(0.04, 0.03, 0.11, 0.87), new SkewStudentInnovation());
        double[] shape = [5, 0.9], byShape = [0, 0], scalarByShape = [0, 0];
        var value = new GjrKernel(series, shocks).LogLikelihood(gjr, 0.1, 1.2, shape, byShape, out var slopes);
        var scalar = new ScalarGjrKernel(series, shocks).LogLikelihood(gjr, 0.1, 1.2, shape, scalarByShape, out var scalarSlopes);
        AssertClose([value, .. byShape, .. All(slopes)], [scalar, .. scalarByShape, .. All(scalarSlopes)]);
    });

    [Fact]
    public void The_t_likelihood_its_slopes_and_its_scores_agree() => AnySeries.ForAll(series =>
    {
        var kernel = new StudentKernel { Gain = 1.1, Offset = -0.2, Xi = 0.8, Spread = 3, Nu = 5 };
        var (scores, scalarScores) = (series.Values.ToArray(), LaneSeries.Cells(series.Values).ToArray());
        var value = kernel.LogLikelihood(series, scores, scores, out var slopes);
        var scalar = kernel.ScalarLogLikelihood(series, scalarScores, scalarScores, out var scalarSlopes);
        AssertClose([value, .. All(slopes), .. LaneSeries.Cells(scores)], [scalar, .. All(scalarSlopes), .. scalarScores]);
    });

    private static double[] All(GjrSlopes by) =>
        [by.Coefficients.Omega, by.Coefficients.Alpha, by.Coefficients.Gamma, by.Coefficients.Beta, by.Mean, by.FirstVariance];

    private static double[] All(StudentKernel by) => [by.Gain, by.Offset, by.Xi, by.Spread, by.Nu];

    private static void AssertClose(double[] expected, double[] actual) =>
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, 1e-10 * (1 + Math.Abs(pair.First))));
}
