using MathNet.Numerics.Distributions;
using StreamRisk.MarketData;
using StreamRisk.Models.Series;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Studies.Fitting;

namespace StreamRisk.Tests.Studies.Fitting;

public class FitAnalysisTests
{
    private static readonly double[] Noise = Fits.Noise(400);

    private static readonly Dictionary<string, double[]> Hard = new()
    {
        ["half zeros"] = HalfZeros(400),
        ["50 standard deviations"] = [.. Noise[..200], -50, .. Noise[201..]],
        ["persistence at 1"] = [.. Noise.Select((value, t) => value * Math.Exp(t / 80.0))],
    };

    public static TheoryData<string, string> HardCases =>
        [.. Hard.Keys.SelectMany(data => ((string[])["normal", "student-t", "piecewise", "garch-t", "gjr-skew-t", "gjr-evt"]).Select(model => (data, model)))];

    [Theory, MemberData(nameof(HardCases))]
    public void Hard_data_give_a_finite_fit(string data, string model) => Assert.All([SeriesModel.Named(model)!.Samplers[0], FitMethod.Mle], method =>
    {
        var summary = Fits.Of(model, Hard[data], method, draws: 100).Summary;
        Assert.All(summary.Risk, risk =>
            Assert.InRange(risk.Var ?? double.NaN, 0.3 * Hard[data].Select(Math.Abs).Order().ElementAt(300), 3 * Hard[data].Max(Math.Abs)));
        Assert.DoesNotContain("NaN", FitFolder.ToJson(summary));
    });

    [Theory]
    [InlineData("half zeros", "exactly zero")]
    [InlineData("50 standard deviations", "Return 201 is -50.0%")]
    [InlineData("persistence at 1", "Persistence is")]
    public void Hard_data_are_named(string data, string words) =>
        Assert.Contains(Fits.Of("garch-t", Hard[data], FitMethod.Mle).Summary.Warnings, warning => warning.Contains(words));

    [Theory]
    [InlineData("student-t")]
    [InlineData("garch-t")]
    public void Half_the_returns_at_zero_leave_VaR_near_the_truth(string model) =>
        Assert.Equal(1, Fits.Of(model, HalfZeros(3000), draws: 100).Summary.Risk[2].Var!.Value / -Normal.InvCDF(0, 1, 0.02), 0.25);

    [Theory]
    [InlineData("normal")]
    [InlineData("student-t")]
    [InlineData("gjr-evt")]
    public void VaR_scales_exactly_from_percent_to_the_size_of_a_second(string model) => Assert.Equal(
        Fits.Of(model, Noise, draws: 100).Summary.Risk[2].Var!.Value,
            1000 * Fits.Of(model, Array.ConvertAll(Noise, value => value / 1000), draws: 100).Summary.Risk[2].Var!.Value, 1e-8);

    [Fact]
    public void Normal_VaR_takes_the_standard_deviation_and_not_the_variance() =>
        Assert.Equal(3 * 2.3263, Fits.Of("normal", Array.ConvertAll(Fits.Noise(4000), value => 3 * value), draws: 100).Summary.Risk[2].Var!.Value, 0.25);

    [Fact]
    public void Draws_without_an_ES_are_counted_and_leave_no_predictive_ES()
    {
        var (summary, analysis) = Fits.Of("student-t", [.. Cauchy.Samples(new Rng(1), 0, 1).Take(400)], draws: 250);
        var risk = summary.Risk[0];
        Assert.Equal(analysis.All.Single(quantity => quantity.Name == "nu").Draws.Average(nu => nu <= 1 ? 1 : 0), risk.ShareWithoutEs, 1e-12);
        Assert.Equal((null, null), (risk.Es, risk.EsSimulated));
        Assert.Equal(6.31, risk.Var!.Value, 2.0);
    }

    [Fact]
    public void One_vast_return_does_not_inflate_the_scale_of_the_t_through_its_prior() =>
        Assert.InRange(Fits.Of("student-t", [.. Noise, 1e5], draws: 100).Summary.Parameters["sigma"].Mean, 0.6, 1);

    [Fact]
    public void A_model_that_misses_the_tails_is_said_to()
    {
        Assert.Contains("excess kurtosis", Fits.Of("normal", [.. StudentT.Samples(new Rng(1), 0, 1, 4).Take(400)], draws: 250).Summary.Warnings[0]);
        Assert.Empty(Fits.Of("normal", Noise, draws: 250).Summary.Warnings);
    }

    [Fact]
    public void Gibbs_reports_its_burn_in_its_thinning_and_acceptance_near_the_target()
    {
        var sampler = Fits.Of("student-t", Noise, FitMethod.Gibbs, draws: 100).Summary.Sampler!;
        Assert.Equal((500, 5), (sampler.WarmUp, sampler.Thin));
        Assert.All(["mu", "nu"], name => Assert.InRange(sampler.AcceptanceRates![name], 0.3, 0.6));
    }

    [Fact]
    public void A_prior_is_stated_in_percent_and_gives_the_conjugate_posterior()
    {
        var returns = Array.ConvertAll(Noise, value => 1 + 4 * value);
        var mu = Fits.Of("normal", returns, priors: ["mu=normal(2, 0.2)", "precision=gamma(1e6, 16e6)"]).Summary.Parameters["mu"];
        Assert.Equal((2 + returns.Average()) / 2, mu.Mean, 0.01);
        Assert.Equal(0.2 / Math.Sqrt(2), mu.Sd!.Value, 0.01);
    }

    [Fact]
    public void A_uniform_prior_narrows_the_range() =>
        Assert.All(Fits.Of("garch-t", Noise, draws: 100, priors: "NU ~ uniform(20, 25)").Analysis.All.Single(quantity => quantity.Name == "nu")
            .Draws, nu => Assert.InRange(nu, 20, 25));

    [Theory]
    [InlineData("nu", "NAME=FAMILY")]
    [InlineData("nu=gamma(2, -1)", "above zero")]
    [InlineData("nu=gamma(2, NaN)", "NAME=FAMILY")]
    [InlineData("alpha=beta(1, 1)", "omega, kappa, phi, nu")]
    [InlineData("nu=beta(2, 2)", "range of nu")]
    public void A_bad_prior_is_refused_with_its_cause(string prior, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => PriorOverrides.Parse([prior], SeriesModel.Named("garch-t")!, new(0, 1, 0))).Message);

    private static double[] HalfZeros(int count) => [.. Fits.Noise(count).Zip(Fits.Noise(count, seed: 2), (value, coin) => coin < 0 ? 0 : value)];
}
