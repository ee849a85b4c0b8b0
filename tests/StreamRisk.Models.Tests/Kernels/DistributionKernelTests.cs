using StreamRisk.Models.Tests.Distributions;
using StreamRisk.Numerics.Distributions;
using StreamRisk.Numerics.Kernels;

namespace StreamRisk.Models.Tests.Kernels;

public class DistributionKernelTests
{
    // An odd length, so that the last values do not fill a vector.
    private static readonly float[] Scores = [.. Enumerable.Range(-699, 1399).Select(i => i / 100f + 0.001f)];

    private delegate void Kernel(ReadOnlySpan<float> values, Span<float> into);

    public static TheoryData<double> Degrees => [1, 2, 2.05, 3, 4.7, 8, 30, 200, 10_000];

    [Fact]
    public void The_normal_cdf_is_accurate_in_proportion() =>
        Assert.InRange(WorstError(NormalKernel.Cdf, Scores, (z, p) => p / Normal.Cdf(z) - 1), 0, 3e-6);

    [Fact]
    public void The_normal_quantile_is_accurate() =>
        Assert.InRange(WorstError(NormalKernel.Quantile, Scores.Where(z => z < 5).Select(z => Normal.Cdf(z)), (p, z) => z - Normal.Quantile(p)), 0, 5e-6);

    [Fact]
    public void Exponentials_are_accurate_in_both_tails() =>
        Assert.InRange(WorstError(NormalKernel.ToExponential, Scores, (z, x) => x / Exponential(z) - 1), 0, 3e-6);

    [Fact]
    public void Scores_of_exponentials_are_accurate_in_both_tails() =>
        Assert.InRange(WorstError(NormalKernel.FromExponential, Scores.Select(z => Exponential(z)), (x, z) => z - ScoreOf(x)), 0, 5e-6);

    [Theory, MemberData(nameof(Degrees))]
    public void T_values_of_scores_are_accurate_in_proportion(double nu) =>
        Assert.InRange(WorstError(new StudentTKernel(nu).FromNormal, Scores, (z, t) => t / TValue(z, nu) - 1), 0, 2e-5);

    [Theory, MemberData(nameof(Degrees))]
    public void Scores_of_t_values_are_accurate(double nu) =>
        Assert.InRange(WorstError(new StudentTKernel(nu).ToNormal, Scores.Select(z => TValue(z, nu)), (t, z) => z - TScore(t, nu)), 0, 5e-6);

    [Fact]
    public void The_t_quantile_matches_the_reference() => Assert.All(StudentTTests.Reference().Where(row => row.P is > 1e-12 and < 0.4), row =>
        Assert.InRange(WorstError(Then(NormalKernel.Quantile, new StudentTKernel(row.Nu).FromNormal), [row.P], (_, t) => t / row.Quantile - 1), 0, 3e-5));

    [Fact]
    public void The_t_cdf_matches_the_reference() => Assert.All(StudentTTests.Reference().Where(row => row.P > 1e-12), row =>
        Assert.InRange(WorstError(Then(new StudentTKernel(row.Nu).ToNormal, NormalKernel.Cdf), [row.Quantile], (_, p) => p / row.P - 1), 0, 3e-5));

    [Fact]
    public void Certainty_saturates_at_the_limit() =>
        Assert.InRange(WorstError(NormalKernel.Quantile, [0f, 1f], (p, z) => z - (2 * p - 1) * NormalKernel.Limit), 0, 1e-5);

    private static Kernel Then(Kernel first, Kernel second) => (values, into) =>
    {
        first(values, into);
        second(into, into);
    };

    private static double Exponential(double z) => z > 5 ? Normal.Cdf(-z) : -Math.Log(Normal.Cdf(z));

    private static double ScoreOf(double exponential) => exponential < 1e-7 ? -Normal.Quantile(exponential) : Normal.Quantile(Math.Exp(-exponential));

    private static double TValue(double z, double nu) => -Math.Sign(z) * StudentT.Quantile(Normal.Cdf(-Math.Abs(z)), nu);

    private static double TScore(double t, double nu) => -Math.Sign(t) * Normal.Quantile(StudentT.Cdf(-Math.Abs(t), nu));

    private static double WorstError(Kernel kernel, IEnumerable<double> inputs, Func<double, double, double> error) =>
        WorstError(kernel, [.. inputs.Select(x => (float)x)], error);

    private static double WorstError(Kernel kernel, float[] inputs, Func<double, double, double> error)
    {
        var outputs = inputs.ToArray();
        kernel(outputs, outputs);
        return inputs.Zip(outputs, (x, y) => Math.Abs(error(x, y))).Aggregate(Math.Max);
    }
}
