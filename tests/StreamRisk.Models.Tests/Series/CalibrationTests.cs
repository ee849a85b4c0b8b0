using MathNet.Numerics.Distributions;
using StreamRisk.Inference.Posteriors;
using StreamRisk.Models.Series;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Tests.Series;

/// <summary>
/// Simulation-based calibration (Talts et al., 2018): when parameters are drawn from the prior and data from them,
/// the rank of each true value among the posterior draws is uniform.
/// </summary>
public class CalibrationTests(ITestOutputHelper output)
{
    private const int Returns = 200, Draws = 99, Bins = 10;

    // Over the 16 histograms of the tests that must pass, a correct sampler fails with a chance of under 2%.
    private const double Significance = 0.001;

    // The default priors of student-t are too wide to simulate from.
    private static readonly Dictionary<string, Prior> Proper = new() { ["mu"] = new Prior.Gauss(0, 1), ["sigma2"] = new Prior.InverseGamma(3, 2) };

    [Fact]
    public void Ranks_are_uniform_for_garch_t() => AssertUniform(PValues("garch-t", FitMethod.Nuts, 1000, null, Garch));

    [Fact]
    public void Ranks_are_uniform_for_gjr_skew_t() => AssertUniform(PValues("gjr-skew-t", FitMethod.Nuts, 400, null, random =>
        Garch(random) is var garch ? [.. garch[..3], Beta.Sample(random, 2, 1.5), garch[3], LogNormal.Sample(random, 0, 0.2)] : []));

    [Fact]
    public void Ranks_are_uniform_for_student_t() => AssertUniform(PValues("student-t", FitMethod.Nuts, 1000, Proper, Student));

    [Fact]
    public void Ranks_are_uniform_for_student_t_by_Gibbs() => AssertUniform(PValues("student-t", FitMethod.Gibbs, 200, Proper, Student));

    [Fact]
    public void Ranks_show_a_wrong_prior() =>
        Assert.True(PValues("garch-t", FitMethod.Nuts, 200, new() { ["kappa"] = new Prior.Beta(10, 1.5) }, Garch)[1] < Significance);

    private static double[] Garch(Rng random) =>
        [Math.Abs(Normal.Sample(random, 0, 0.1)), Beta.Sample(random, 20, 1.5), Beta.Sample(random, 2, 2), 2 + Exponential.Sample(random, 0.1)];

    private static double[] Student(Rng random) => [Normal.Sample(random, 0, 1), InverseGamma.Sample(random, 3, 2), Exponential.Sample(random, 1.0 / 30)];

    private static void AssertUniform(double[] pValues) => Assert.All(pValues, p => Assert.InRange(p, Significance, 1));

    private double[] PValues(string name, FitMethod method, int replicates, Dictionary<string, Prior>? priors, Func<Rng, double[]> drawTruth)
    {
        var (model, random) = (SeriesModel.Named(name)!, new Rng(1));
        var counts = Array.ConvertAll(model.Parameters, _ => new int[Bins]);
        for (var replicate = 0; replicate < replicates; replicate++)
        {
            var truth = drawTruth(random);
            var settings = new ChainSettings { Chains = 1, Draws = Draws, Thin = method == FitMethod.Gibbs ? 8 : 3, Seed = (ulong)replicate };
            var fit = model.Fit(model.At(truth).Simulate(Returns, random), new(method, settings) { Priors = priors });
            foreach (var (i, draws) in fit.Stages[0].Draws.Index())
            {
                counts[i][draws.Count(draw => draw < truth[i]) * Bins / (Draws + 1)]++;
            }
        }

        var expected = (double)replicates / Bins;
        var pValues = Array.ConvertAll(counts, bins => 1 - ChiSquared.CDF(Bins - 1, bins.Sum(count => (count - expected) * (count - expected) / expected)));
        output.WriteLine($"{name} by {method}: {string.Join(", ", model.Parameters.Zip(pValues, (parameter, p) => $"{parameter.Name} p = {p:F3}"))}");
        return pValues;
    }
}
