using System.Text.Json;
using StreamRisk.Inference.Diagnostics;
using StreamRisk.Models.Innovations;
using StreamRisk.Models.Marginals;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Series;
using StreamRisk.Models.Specification;
using StreamRisk.Models.Tests.Series;
using StreamRisk.Numerics.Distributions;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Tests.Marginals;

public class MarginalTests
{
    private static readonly Simulated Market = Simulated.Gjr(9000, seed: 1);
    private static readonly double[] Window = Market.Returns[..1000];
    private static readonly MarginalState Fitted = Marginal.Fit(Window, new(), null, seed: 1).Marginal!.Save();

    public static TheoryData<string, string> Choices =>
        [.. Names.All<InnovationKind>().SelectMany(kind => Names.All<Estimation>().Select(method => (kind, method)))];

    [Theory, MemberData(nameof(Choices))]
    public void Out_of_sample_it_tracks_the_true_volatility_and_its_transforms_are_uniform(string innovations, string estimation)
    {
        var marginal = Marginal.Fit(Market.Returns.AsSpan(0, 4000), Spec(innovations, estimation), null, seed: 1).Marginal!;
        var steps = Enumerable.Range(4000, 5000)
            .Select(t => (Ratio: marginal.Volatility / Market.Volatilities[t], Uniform: marginal.Advance(Market.Returns[t]))).ToList();
        Assert.InRange(steps.Average(step => Math.Abs(step.Ratio - 1)), 0, 0.05);
        Assert.Equal(0.05, steps.Average(step => step.Uniform < 0.05 ? 1 : 0), 0.012);
    }

    [Theory, MemberData(nameof(Choices))]
    public void Restored_from_JSON_it_goes_on_bit_for_bit(string innovations, string estimation)
    {
        double[] thin = [.. Market.Returns[..400].Select((value, t) => t % 3 == 0 ? 0 : value)];
        var original = Marginal.Fit(thin.AsSpan(0, 300), Spec(innovations, estimation), null, seed: 1).Marginal!;
        Array.ForEach(thin[300..350], value => original.Advance(value));
        var restored = Marginal.Restore(JsonSerializer.Deserialize<MarginalState>(JsonSerializer.Serialize(original.Save()))!);
        Assert.Equal(Array.ConvertAll(thin[350..], original.Advance), Array.ConvertAll(thin[350..], restored.Advance));
        Assert.Equal(Scenarios(original, 1001), Scenarios(restored, 1001));
        Assert.Equal(JsonSerializer.Serialize(original.Save()), JsonSerializer.Serialize(restored.Save()));
    }

    [Fact]
    public void A_return_is_scored_against_the_forecast_that_has_not_seen_it()
    {
        var marginal = Marginal.Restore(Fitted);
        var fall = marginal.ReturnAt(0.0001);
        Assert.Equal(0.0001, marginal.Advance(fall), 1e-9);
        Assert.True(marginal.Transform(fall) > 0.001);
    }

    [Fact]
    public void Scenarios_have_the_quantile_and_the_shortfall_of_the_draws()
    {
        var (marginal, confidence) = (Marginal.Restore(Fitted), Confidence.Of(0.99));
        var (sorted, posterior) = (Scenarios(marginal, 400_000).Order().ToArray(), Fitted.Posterior);
        var shocks = posterior.Points.Chunk(posterior.Points.Length / (posterior.Draws + 1)).Take(posterior.Draws)
            .Select(point => SeriesModel.Named(posterior.Model)!.At([.. point.Select(value => (double)value)]).Shock).ToList();
        double Over(Func<Distribution, double> figure) =>
            shocks.Zip(Fitted.Variances, (shock, variance) => marginal.Mean + posterior.Units.Sd * Math.Sqrt(variance) * figure(shock)).Average();
        Assert.Equal(1, sorted[4000] / Over(shock => shock.Quantile(confidence.Tail)), 0.015);
        Assert.Equal(1, sorted[..4000].Average() / Over(shock => -SeriesRisk.Of(shock, confidence).Es), 0.02);
        Assert.Equal(1, sorted[^4000] / Over(shock => shock.Quantile(confidence.Level)), 0.015);
        Assert.Equal(1, sorted[^4000..].Average() / Over(shock => (shock.Mean - shock.PartialMean(shock.Quantile(confidence.Level))) / confidence.Tail), 0.02);
    }

    [Theory]
    [InlineData(-7f)]
    [InlineData(-5.1f)]
    [InlineData(0.3f)]
    [InlineData(5.2f)]
    public void A_score_inside_or_beyond_the_table_gives_its_quantile(float score)
    {
        var marginal = Marginal.Fit(Window, new() { Estimation = Estimation.Mle }, null, seed: 1).Marginal!;
        float[] row = [.. Enumerable.Repeat(score, 11)];
        marginal.Shocks(row, row);
        marginal.Returns(row, row);
        Assert.All(row, value => Assert.Equal(1, value / marginal.ReturnAt(Normal.Cdf(score)), 1e-3));
    }

    [Fact]
    public void A_path_moves_its_variance_as_real_returns_would()
    {
        const int Paths = 256 * 11;
        float[] variances = new float[Paths], returns = new float[Paths], shocks = [.. Enumerable.Range(0, Paths).Select(path => path % 2 == 0 ? -3f : 2f)];
        var marginal = Marginal.Restore(Fitted);
        marginal.StartPaths(variances);
        marginal.Step(shocks, variances, returns);
        Assert.All([0, 1, 9, 10, 11, 1500, Paths - 1], path =>
        {
            var moved = Marginal.Restore(Fitted);
            moved.Advance(returns[path]);
            Assert.Equal(1, variances[path] / moved.Save().Variances[path / 11], 1e-5);
        });
    }

    [Fact]
    public void The_volatility_of_a_silent_symbol_stands_still()
    {
        var marginal = Marginal.Restore(Fitted);
        Assert.All(Enumerable.Range(0, 2000), _ => Assert.Equal(double.NaN, marginal.Advance(double.NaN)));
        Assert.Equal(Marginal.Restore(Fitted).Volatility, marginal.Volatility);
        Assert.False(marginal.NoLongerExplains);
    }

    [Theory]
    [InlineData(1, 0, 1)]
    [InlineData(4, 18, 20)]
    [InlineData(0.1, 18, 20)]
    public void It_asks_for_a_refit_when_the_scale_changes_and_seldom_otherwise(double factor, int least, int most) => Assert.InRange(
        Market.Returns[1000..2200].Chunk(60)
            .Count(bars => Marginal.Restore(Fitted) is var marginal && bars.Any(bar => marginal.Advance(bar * factor) >= 0 && marginal.NoLongerExplains)),
        least,
        most);

    [Fact]
    public void A_warm_refit_agrees_with_a_cold_one()
    {
        var later = Market.Returns[60..1060];
        var (warm, cold) = (Marginal.Fit(later, new(), Marginal.Restore(Fitted), seed: 2), Marginal.Fit(later, new(), null, seed: 2));
        Assert.NotEqual(cold.Parameters["nu"], warm.Parameters["nu"]);
        Assert.All(cold.Parameters, parameter => Assert.Equal(parameter.Value.Mean, warm.Parameters[parameter.Key].Mean, 0.3 * parameter.Value.Sd!.Value));
    }

    [Fact]
    public void A_refit_reads_nothing_that_has_moved_since_the_last_fit()
    {
        var moved = Marginal.Restore(Fitted);
        moved.Advance(-0.1);
        Assert.Equal(Marginal.Fit(Window, new(), Marginal.Restore(Fitted), seed: 2).Parameters, Marginal.Fit(Window, new(), moved, seed: 2).Parameters);
    }

    [Fact]
    public void Chains_that_do_not_mix_are_not_adopted_but_run_again_afresh()
    {
        var stuck = Fitted.Posterior with { Tunings = [Fitted.Posterior.Tunings[0] with { StepSize = 1e-9 }] };
        var fit = MarginalFitter.Fit(Window, new(), stuck, seed: 1);
        Assert.Equal(2, fit.Diagnostics["attempts"]);
        Assert.InRange(fit.Diagnostics["rhat"], 0.99, 1.02);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(1e-3)]
    public void The_unit_of_the_returns_scales_VaR_and_changes_nothing_else(double unit)
    {
        var scaled = Marginal.Fit(Array.ConvertAll(Window, value => value * unit), new(), null, seed: 1).Marginal!;
        Assert.Equal(Fitted.Posterior.Points, scaled.Posterior.Points);
        Assert.Equal(1, scaled.ReturnAt(0.01) / unit / Marginal.Restore(Fitted).ReturnAt(0.01), 1e-12);
    }

    [Theory]
    [InlineData(500, 0, "no variance")]
    [InlineData(500, 0.001, "no variance")]
    [InlineData(500, double.NaN, "too few returns")]
    [InlineData(49, 0.001, "too few returns")]
    public void A_window_that_cannot_be_fitted_is_rejected_with_its_reason(int count, double value, string reason)
    {
        var fit = Marginal.Fit([.. Enumerable.Repeat(value, count)], new(), null, seed: 1);
        Assert.Null(fit.Marginal);
        Assert.StartsWith(reason, fit.Reason);
    }

    [Fact]
    public void Missing_returns_are_counted_out_and_never_taken_as_zero()
    {
        var fit = Marginal.Fit([double.NaN, .. Window[..500], double.NaN, .. Window[500..]], new(), null, seed: 1);
        Assert.Equal(Fitted.Posterior.Points, fit.Marginal!.Posterior.Points);
        Assert.Equal(1000, fit.Observations);
        Assert.Equal([0, 501], fit.Uniforms.Index().Where(uniform => double.IsNaN(uniform.Item)).Select(uniform => uniform.Index));
    }

    [Theory]
    [InlineData(0.016, 0.47)]
    [InlineData(0.036, 0.9)]
    public void Zeros_on_a_grid_of_prices_collapse_neither_the_scale_nor_nu(double tick, double zeros)
    {
        var random = new Rng(1);
        double[] rounded = [.. Enumerable.Range(0, 1500).Select(_ => Math.Round(0.012 * random.NextNormal() / tick) * tick)];
        Assert.Equal(zeros, rounded.Average(value => value == 0 ? 1 : 0), 0.05);
        var fit = Marginal.Fit(rounded.AsSpan(0, 1000), new(), null, seed: 1);
        var uniforms = Array.ConvertAll(rounded[1000..], fit.Marginal!.Advance);
        Assert.True(fit.Parameters["nu"].Mean > 4);
        Assert.InRange(fit.Marginal.Volatility / Moments.Sd(rounded), 0.9, 1.35);
        Assert.Equal(uniforms.Length, uniforms.Distinct().Count());
    }

    [Fact]
    public void A_price_that_stands_still_keeps_the_volatility_of_its_unseen_moves()
    {
        var halfTick = Window[..800].Select(Math.Abs).Order().ElementAt(600) / 2;
        Assert.Equal(1, Marginal.Fit([.. Window[..800], .. new double[200]], new(), null, seed: 1).Marginal!.Volatility / (halfTick / Math.Sqrt(3)), 0.25);
    }

    private static ModelSpec Spec(string innovations, string estimation) =>
        new() { Innovations = Names.Parse<InnovationKind>(innovations)!.Value, Estimation = Names.Parse<Estimation>(estimation)!.Value };

    private static float[] Scenarios(Marginal marginal, int count)
    {
        var random = new Rng(1);
        float[] row = [.. Enumerable.Range(0, count).Select(_ => (float)random.NextNormal())];
        marginal.Shocks(row, row);
        marginal.Returns(row, row);
        return row;
    }
}
