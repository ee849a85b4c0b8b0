using StreamRisk.Inference.Diagnostics;
using StreamRisk.Models.Series;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Studies.Fitting;

public class ReferencePosteriorTests
{
    // Some 250 comparisons are made, of which a correct sampler would often leave one beyond 3 standard errors.
    private const double StandardErrors = 4;

    [Theory]
    [InlineData("student-t/tsla", false)]
    [InlineData("student-t/tsla", true)]
    [InlineData("normal/sp500", true)]
    [InlineData("garch-t/sp500", false)]
    [InlineData("garch-t/tsla", false)]
    [InlineData("piecewise/sp500", false)]
    public void The_posterior_is_that_of_Stan_within_Monte_Carlo_error(string key, bool gibbs)
    {
        var reference = SharedSeries.Reference("posteriors.json")["fits"]![key]!;
        var returns = SharedSeries.Returns((string)reference["series"]!)[^(int)reference["data"]!["n"]!..];
        var (summary, analysis) = Fits.Of((string)reference["kind"]!, returns, gibbs ? FitMethod.Gibbs : FitMethod.Nuts);
        Assert.Equal("good", summary.Verdict);
        Assert.All(reference["quantities"]!.AsObject(), quantity =>
        {
            var (expected, draws) = (quantity.Value!, analysis.All.Single(own => own.Name == quantity.Key).Draws);
            var (mean, sd) = (Moments.Mean(draws), Moments.Sd(draws));
            Close((double)expected["mean"]!, mean, (double)expected["mcse_mean"]!, Convergence.Mcse(draws, 4));
            Close((double)expected["sd"]!, sd, (double)expected["mcse_sd"]!,
                Convergence.Mcse(Array.ConvertAll(draws, draw => (draw - mean) * (draw - mean)), 4) / (2 * sd));
            Assert.All([("q2.5", 0.025), ("q50", 0.5), ("q97.5", 0.975)], point =>
            {
                var ranked = new Ranked(draws);
                var error = Convergence.Mcse(Array.ConvertAll(draws, draw => draw <= ranked.Quantile(point.Item2) ? 1.0 : 0), 4);
                var own = (ranked.Quantile(point.Item2 + 2 * error) - ranked.Quantile(point.Item2 - 2 * error)) / 4;
                Close((double)expected[point.Item1]!, ranked.Quantile(point.Item2), (double)expected[$"mcse_{point.Item1}"]!, own);
            });
        });
        foreach (var (name, expected) in reference["predictive"]?.AsObject() ?? [])
        {
            var risk = summary.Risk[name.EndsWith('5') ? 0 : 2];
            var error = Convergence.Mcse(analysis.All.Single(own => own.Name == name).Draws, 4);
            Close((double)expected!["value"]!, (name[0] == 'V' ? risk.Var : risk.Es)!.Value, (double)expected["mcse"]!, error);
        }
    }

    /// <summary>The publication gives no Monte Carlo error, so a tenth of a posterior standard deviation stands for it, and a quarter in the tails.</summary>
    [Fact]
    public void The_published_figures_for_TSLA_are_reproduced()
    {
        var summary = Fits.Of("student-t", SharedSeries.Returns("tsla")).Summary;
        Assert.All([("mu", 0.029), ("sigma", 3.105), ("nu", 5.759)], published =>
            Assert.Equal(published.Item2, summary.Parameters[published.Item1].Mean, summary.Parameters[published.Item1].Sd!.Value / 10));
        var risk = summary.Risk[0];
        Assert.Equal(6.11, risk.VarMean!.Value, risk.VarSd!.Value / 10);
        Assert.Equal(8.67, risk.EsMean!.Value, risk.EsSd!.Value / 10);
        Assert.Equal([5.66, 6.58], risk.VarInterval!, (left, right) => Math.Abs(left - right) < risk.VarSd / 4);
        Assert.Equal([7.85, 9.70], risk.EsInterval!, (left, right) => Math.Abs(left - right) < risk.EsSd / 4);
    }

    private static void Close(double expected, double actual, double theirError, double ownError) =>
        Assert.Equal(expected, actual, StandardErrors * double.Hypot(theirError, ownError));
}
