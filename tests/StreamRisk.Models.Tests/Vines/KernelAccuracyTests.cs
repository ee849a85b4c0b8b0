using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using MathNet.Numerics.Statistics;
using StreamRisk.Models.Specification;
using StreamRisk.Models.Vines;
using StreamRisk.Numerics.Distributions;
using StreamRisk.Numerics.Kernels;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Tests.Vines;

public class KernelAccuracyTests(ITestOutputHelper output)
{
    private const string ExpectedVariable = "STREAMRISK_TEST_VAR_WITH_INTRINSICS";

    [Fact]
    public void Approximations_move_var_by_less_than_a_thousandth()
    {
        const double Nu = 3.5;
        var (vine, points, drawn) = (KnownVine.Create(), new ScenarioPoints(4, 16_384, seed: 1), Scores.Rows(4, 16_384));
        vine.Draw(points, drawn);
        Array.ForEach(drawn, row => new StudentTKernel(Nu).FromNormal(row, row));
        var exact = KnownVine.ExactDraw(points.For(DrawOrder.Of(vine.Model, [])))
            .Select(row => Array.ConvertAll(row, u => (float)StudentT.Quantile(u, Nu))).ToArray();

        double[][] books = [[1, 1, 1, 1], [-1, -1, -1, -1], [1, -1, 1, -1], [0, 0, 1, -1], [0, 0, 0, 1]];
        var worst = books.SelectMany(_ => new[] { 0.05, 0.01, 0.001 }, (book, tail) => Math.Abs(Var(drawn, book, tail) / Var(exact, book, tail) - 1)).Max();
        output.WriteLine($"VaR moves by at most {worst:0.0e0} of itself.");
        Assert.InRange(worst, 0, 0.001);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(7.5)]
    [InlineData(50)]
    public void The_remainder_of_the_factor_form_matches_the_exact_t_copula(double nu)
    {
        var points = Sobol.NormalScores(3, 2048, seed: 1);
        var rows = points[..2];
        new Remainder([0, 1], [[1], [0.6f, 0.8f]], nu).Join(rows, points[2], given: []);
        Assert.All(Enumerable.Range(0, 2048), s =>
        {
            var chiSquared = MathNet.Numerics.Distributions.ChiSquared.InvCDF(nu, Normal.Cdf(points[2][s]));
            Assert.Equal(Normal.Quantile(StudentT.Cdf((0.6 * points[0][s] + 0.8 * points[1][s]) * Math.Sqrt(nu / chiSquared), nu)), rows[1][s], 1e-4);
        });
    }

    /// <summary>Runs itself again in a process that has no intrinsics, and gives that process its own figures to match.</summary>
    [Fact]
    public void Var_is_the_same_without_hardware_intrinsics()
    {
        var rows = Markets.Factor(4, 300, seed: 1, nu: 4);
        Vine[] vines = [KnownVine.Create(), Markets.Fit(rows, VineStructure.RVine, gas: true), Markets.Fit(rows, VineStructure.Factor)];
        var figures = Array.ConvertAll(vines, vine => Var(Markets.Draw(vine, 2048), [1, 1, 1, -1], 0.01));
        if (Environment.GetEnvironmentVariable(ExpectedVariable) is { } text)
        {
            var expected = Array.ConvertAll(text.Split(' '), figure => double.Parse(figure, CultureInfo.InvariantCulture));
            Assert.False(Vector.IsHardwareAccelerated);
            Assert.Equal(expected[..2], figures[..2]);
            Assert.Equal(1, figures[2] / expected[2], 0.001);
            return;
        }

        var test = $"{GetType().FullName}.{nameof(Var_is_the_same_without_hardware_intrinsics)}";
        var start = new ProcessStartInfo("dotnet", [GetType().Assembly.Location, "-method", test]) { RedirectStandardOutput = true };
        start.Environment["DOTNET_EnableHWIntrinsic"] = "0";
        start.Environment[ExpectedVariable] = string.Join(' ', figures.Select(figure => figure.ToString(CultureInfo.InvariantCulture)));
        using var child = Process.Start(start)!;
        var report = child.StandardOutput.ReadToEnd();
        Assert.True(report.Contains("Total: 1, Errors: 0, Failed: 0, Skipped: 0", StringComparison.Ordinal), report);
    }

    private static double Var(float[][] rows, double[] book, double tail) => -Markets.Book(rows, i => book[i]).QuantileCustom(tail, QuantileDefinition.R7);
}
