using CsCheck;
using StreamRisk.Models.Backtests;
using StreamRisk.Models.Risk;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Tests.Support;

namespace StreamRisk.Models.Tests.Backtests;

/// <summary>The expected values for <see cref="Wavy"/> come from R 4: <c>lm</c>, <c>glm</c>, <c>dbinom</c> and <c>acf</c>.</summary>
public class BacktestStatisticsTests
{
    private static readonly Confidence C99 = Confidence.Of(0.99), C95 = Confidence.Of(0.95);

    private static readonly Outcome[] Wavy =
    [
        .. from t in Enumerable.Range(0, 500)
           let level = 1.5 + 0.5 * Math.Sin(t / 20.0)
           select new Outcome(level, 1.2 * level, 1.6 * Math.Sin(t * t * 0.37) + 0.7 * Math.Cos(t * 1.3)),
    ];

    private static readonly BacktestStatistics OfWavy = BacktestStatistics.Of(Wavy, C95);

    [Fact]
    public void Kupiec_is_finite_when_nothing_breached() => Assert.Equal(5.025, Kupiec.Test(breaches: 0, bars: 250, C99).Statistic, 0.001);

    [Fact]
    public void Kupiec_gives_the_published_p_value() => Assert.Equal(0.151, Kupiec.Test(breaches: 53, bars: 4327, C99).PValue, 0.0005);

    [Fact]
    public void Independence_is_the_deviance_of_a_logistic_regression_on_the_last_bar()
    {
        Assert.Equal(4.99117825, OfWavy.Independence.Statistic, 1e-7);
        Assert.Equal(0.02547686, OfWavy.Independence.PValue, 1e-7);
    }

    [Fact]
    public void Conditional_coverage_adds_the_two_ratios() => Assert.Equal(70.25005346 + 4.99117825, OfWavy.ConditionalCoverage.Statistic, 1e-6);

    [Fact]
    public void Dynamic_quantile_agrees_with_least_squares() => Assert.Equal(241.0924367, OfWavy.DynamicQuantile!.Value.Statistic, 1e-6);

    [Fact]
    public void Dynamic_quantile_drops_regressors_that_do_not_vary() =>
        Assert.Equal(246 * 0.01 / 0.99, DynamicQuantile.Test([.. Enumerable.Repeat(new Outcome(1, 2, 0.5), 250)], C99)!.Value.Statistic, 1e-9);

    [Fact]
    public void The_losses_agree_with_their_formulas()
    {
        Assert.Equal(0.1440353029, OfWavy.Pinball!.Value, 1e-9);
        Assert.Equal(1.3955599988, OfWavy.FisslerZiegel!.Value, 1e-9);
    }

    [Fact]
    public void The_tests_of_es_agree_with_their_formulas()
    {
        Assert.Equal(1.1370654359, OfWavy.EsRatio.Value!.Value, 1e-9);
        Assert.Equal(-0.1678140189, OfWavy.AcerbiSzekely.Z1!.Value, 1e-9);
        Assert.Equal(-2.5034420567, OfWavy.AcerbiSzekely.Z2!.Value.Statistic, 1e-9);
    }

    [Fact]
    public void Acerbi_Szekely_has_about_the_published_critical_value()
    {
        // The paper's 5% threshold is −0.70 for 250 days at 97.5%.
        Outcome[] year = [.. Enumerable.Range(0, 250).Select(t => new Outcome(0.8, 1, t < 10 ? -1.0625 : 0))];
        var z2 = AcerbiSzekely.Of(year, Confidence.Of(0.975)).Z2!.Value;
        Assert.Equal(-0.70, z2.Statistic, 1e-9);
        Assert.InRange(z2.PValue, 0.03, 0.06);
    }

    [Fact]
    public void Diebold_Mariano_agrees_with_a_Newey_West_variance()
    {
        var test = DieboldMariano.Test(Wavy.Select(outcome => outcome.Pnl + 0.1))!.Value;
        Assert.Equal(1.2841930297, test.Statistic, 1e-8);
        Assert.Equal(0.1990744235, test.PValue, 1e-8);
    }

    [Fact]
    public void Diebold_Mariano_finds_no_difference_between_a_model_and_itself() =>
        Assert.Equal(new TestStatistic(0, 1), DieboldMariano.Test(new double[100]));

    [Theory]
    [InlineData(0, "Green")]
    [InlineData(4, "Green")]
    [InlineData(5, "Yellow")]
    [InlineData(9, "Yellow")]
    [InlineData(10, "Red")]
    [InlineData(250, "Red")]
    public void The_traffic_light_is_the_Basel_table(int breaches, string zone) => Assert.Equal(zone, TrafficLight.Zone(breaches, 250, C99).ToString());

    [Fact]
    public void A_loss_equal_to_the_var_is_no_breach() => Assert.False(new Outcome(1, 2, -1).Breached);

    [Fact]
    public void Bars_of_a_flat_book_are_not_counted() => Assert.Equal(OfWavy, BacktestStatistics.Of([default, .. Wavy, default], C95));

    [Theory]
    [InlineData(2.5, true)]
    [InlineData(2.0, false)]
    public void The_scale_check_fails_above_twice_historical_simulation(double factor, bool failed) =>
        Assert.Equal(failed, ScaleCheck.Of([.. Wavy.Select(outcome => outcome with { Var = factor * outcome.Var })], Wavy)!.Value.Failed);

    [Fact]
    public void The_true_forecast_has_the_lowest_losses()
    {
        var rng = new Rng(1);
        var pnl = Enumerable.Range(0, 50_000).Select(_ => rng.NextNormal()).ToArray();
        BacktestStatistics Scaled(double var, double es) =>
            BacktestStatistics.Of([.. pnl.Select(x => new Outcome(1.644854 * var, 2.062713 * es, x))], C95);
        var truth = Scaled(1, 1);
        Assert.All([Scaled(0.9, 1), Scaled(1.1, 1)], wrong => Assert.True(truth.Pinball < wrong.Pinball));
        Assert.All([Scaled(0.9, 1), Scaled(1.1, 1), Scaled(1, 0.9), Scaled(1, 1.1)], wrong => Assert.True(truth.FisslerZiegel < wrong.FisslerZiegel));
    }

    [Fact]
    public void Every_statistic_is_finite_or_absent_whatever_breached()
    {
        var outcomes = Gen.Select(Gen.Int[-1, 1].Select(k => 100.0 * k), Gen.Int[-9, 9].Select(k => Math.Pow(10, k))).SelectMany((shift, unit) =>
            Gen.Select(Gen.Int[-1, 3], Gen.Int[0, 2], Gen.Int[-4, 4],
                (var, more, pnl) => new Outcome(var * unit, (var + more) * unit, (pnl + shift) * unit)).Array[0, 300]);
        outcomes.ForAll(series =>
        {
            var s = BacktestStatistics.Of(series, C99);
            TestStatistic?[] tests = [s.Kupiec, s.Independence, s.ConditionalCoverage, s.DynamicQuantile, s.AcerbiSzekely.Z2];
            Assert.All(tests.OfType<TestStatistic>(), test => Assert.True(double.IsFinite(test.Statistic) && test.PValue is >= 0 and <= 1));
            double?[] figures = [s.BreachRate, s.Pinball, s.FisslerZiegel, s.EsRatio.Value, s.EsRatio.WithoutWorst, s.AcerbiSzekely.Z1];
            Assert.All(figures.OfType<double>(), figure => Assert.True(double.IsFinite(figure)));
        }, cases: 500);
    }
}
