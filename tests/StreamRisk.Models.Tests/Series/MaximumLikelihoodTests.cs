using StreamRisk.Inference.Posteriors;
using StreamRisk.Models.Series;
using StreamRisk.Numerics.Optimisation;
using StreamRisk.Tests.Support;

namespace StreamRisk.Models.Tests.Series;

public class MaximumLikelihoodTests
{
    [Theory]
    [InlineData("garch-normal", "garch-norm/demgbp")]
    [InlineData("garch-t", "garch-std/sp500")]
    [InlineData("garch-skew-t", "garch-sstd/sp500")]
    [InlineData("gjr-t", "gjr-std/sp500")]
    [InlineData("gjr-skew-t", "gjr-sstd/sp500")]
    [InlineData("garch-t", "garch-std/tsla")]
    [InlineData("garch-skew-t", "garch-sstd/tsla")]
    [InlineData("gjr-t", "gjr-std/tsla")]
    [InlineData("gjr-skew-t", "gjr-sstd/tsla")]
    public void It_reaches_the_reference_that_starts_from_the_sample_variance(string model, string key)
    {
        var expected = SharedSeries.Reference("garch-mle.json")["fits"]![key]!["scipy_other_start"]!;
        var (fit, series) = Fit(model, SharedSeries.Returns(key.Split('/')[1]));
        var optimum = ((PointEstimate)fit.Stages[0]).Optimum;
        Assert.Equal(OptimiserStatus.Converged, optimum.Status);

        // The reference divides that variance by n, and the model by n − 1.
        Assert.Equal((double)expected["log_likelihood"]!, optimum.Value - series.Values.Length * Math.Log(series.Units.Sd), 0.005);
        var estimates = fit.Model.Reported.Zip(fit.Model.Report(fit.Point(0), series.Units)).ToDictionary();
        Assert.All(expected["parameters"]!.AsObject(), parameter =>
            Assert.Equal((double)parameter.Value!, estimates[parameter.Key], 0.003 * Math.Abs((double)parameter.Value!) + 1e-4));
    }

    [Fact]
    public void Standard_errors_are_the_published_ones_of_the_DEM_GBP_benchmark()
    {
        var expected = SharedSeries.Reference("garch-mle.json")["fits"]!["garch-norm/demgbp"]!["fgarch"]!["native_standard_errors"]!.AsObject();
        var (fit, series) = Fit("garch-normal", SharedSeries.Returns("demgbp"));
        Assert.All(expected.Zip(fit.StandardErrors(point => fit.Model.Report(point, series.Units))), pair =>
            Assert.Equal(1, pair.Second / (double)pair.First.Value!, 0.01));
    }

    [Fact]
    public void The_normal_has_the_textbook_estimates_and_errors()
    {
        var (fit, series) = Fit("normal", Simulated.Gjr(400, seed: 1).Returns);
        var sigma = series.Units.Sd * Math.Sqrt(399.0 / 400);
        Assert.Equal(sigma, fit.Model.Report(fit.Point(0), series.Units)[1], 1e-8);
        Assert.Equal([sigma / 20, sigma / Math.Sqrt(800)], fit.StandardErrors(point => fit.Model.Report(point, series.Units)), (left, right) =>
            Math.Abs(left - right) < 1e-8);
    }

    [Fact]
    public void A_coefficient_on_its_bound_is_zero_and_has_no_standard_error()
    {
        var (fit, series) = Fit("gjr-t", SharedSeries.Returns("sp500"));
        var alpha = Array.IndexOf(fit.Model.Reported, "alpha");
        Assert.Equal((0, double.NaN),
            (fit.Model.Report(fit.Point(0), series.Units)[alpha], fit.StandardErrors(point => fit.Model.Report(point, series.Units))[alpha]));
    }

    private static (SeriesFit Fit, ReturnSeries Series) Fit(string model, double[] returns)
    {
        var series = Simulated.Prepared(returns);
        return (SeriesModel.Named(model)!.Unrestricted.Fit(series.Values, new(FitMethod.Mle, new())), series);
    }
}
