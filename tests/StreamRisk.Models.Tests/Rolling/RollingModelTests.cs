using StreamRisk.Models.Rolling;
using StreamRisk.Models.Seasonality;
using StreamRisk.Models.Specification;

namespace StreamRisk.Models.Tests.Rolling;

public class RollingModelTests
{
    private static readonly ModelSpec Small = new() { Scenarios = 2048, Window = 300 };

    [Fact]
    public void The_stand_in_forecasts_from_20_bars_and_the_real_model_takes_over_by_250()
    {
        var market = new KnownMarket(3, 1);
        var desk = new Desk(Small, market.Symbols);
        for (var bar = 1; bar <= 250; bar++)
        {
            desk.Close(market.Next());
            Assert.Equal(bar >= 20, desk.Model.Simulate([default]) is not null);
            Assert.True(bar > 200 || desk.Model.Standing is { Name: "ewma-t", Status: ModelStatus.Warming, Version: 0 });
        }

        Assert.Equal((Small.Name, ModelStatus.Ok), (desk.Model.Standing.Name, desk.Model.Standing.Status));
    }

    [Fact]
    public void The_window_grows_to_its_set_length()
    {
        var market = new KnownMarket(1, 2);
        var desk = new Desk(Small with { Estimation = Estimation.Mle }, market.Symbols);
        Run(desk, market, 400);
        Assert.Equal([200, 260, 300, 300], desk.Reports.Where(report => report.Symbol is null).Select(report => report.Observations));
    }

    [Fact]
    public void A_fit_is_due_ten_bars_after_it_began_and_the_model_is_stale_while_it_is_late()
    {
        var (desk, market) = Trained(Small, 2);
        Run(desk, market, 69);
        Assert.Equal((true, false, ModelStatus.Ok), (desk.Model.PendingFit is not null, desk.Model.FitIsDue, desk.Model.Standing.Status));
        desk.Model.Observe(market.Next(), default);
        Assert.Equal((true, ModelStatus.Stale), (desk.Model.FitIsDue, desk.Model.Standing.Status));
    }

    [Fact]
    public void A_fit_that_is_adopted_late_is_caught_up_to_the_same_forecast()
    {
        var ((prompt, market), (late, _)) = (Trained(Small, 3), Trained(Small, 3));
        for (var bar = 0; bar < 74; bar++)
        {
            var returns = market.Next();
            prompt.Close(returns);
            late.Model.Observe(returns, default);
            late.Model.ScheduleFit();
        }

        late.AdoptIfDue();
        Assert.Equal(prompt.Forecast().Risk(1, -2, 3), late.Forecast().Risk(1, -2, 3));
    }

    [Fact]
    public void A_change_of_regime_brings_that_symbols_refit_forward()
    {
        var (desk, market) = Trained(Small with { RefitEvery = 200 }, 2);
        desk.Reports.Clear();
        Run(desk, market, 45, returns => returns[1] /= 10);
        Assert.Equal(["S1"], desk.Reports.Select(report => report.Symbol).Distinct());
    }

    [Fact]
    public void When_every_fit_fails_the_last_good_model_goes_on()
    {
        var (desk, market) = Trained(Small with { RefitEvery = 1810, Estimation = Estimation.Mle }, 2);
        for (var bar = 0; bar < 1820; bar++)
        {
            desk.Close([double.NaN, double.NaN]);
        }

        Assert.Equal((Small.Name, 1, ModelStatus.Stale), (desk.Model.Standing.Name, desk.Model.Standing.Version, desk.Model.Standing.Status));
        Assert.InRange(desk.Forecast().Risk(1, 0)[2].Var / market.Truth([1, 0], Models.Risk.Confidence.Of(0.99)).Var, 0.4, 2.5);
    }

    [Fact]
    public void When_only_the_vine_is_rejected_the_last_good_one_joins_the_new_marginals()
    {
        var (desk, market) = Trained(Small, 3);
        var before = desk.Model.Card!.LogLikelihood;
        Run(desk, market, 65);
        var result = desk.Model.PendingFit!.Run(desk.Parallelism);
        desk.Model.Adopt(result with
        {
            Fitted = result.Fitted with { Dependence = null, Groups = null },
            Reports = [.. result.Reports.Select(report => report.Symbol is null ? report with { Adopted = false, Reason = "too narrow" } : report)],
        });

        Assert.Equal((2, ModelStatus.Stale, before), (desk.Model.Standing.Version, desk.Model.Standing.Status, desk.Model.Card!.LogLikelihood));
        Assert.Contains("too narrow", desk.Model.Standing.Detail, StringComparison.Ordinal);
    }

    [Fact]
    public void With_history_enough_but_no_good_fit_the_status_is_fallback()
    {
        var standing = new Desk(Small, ["A"]).Train(300, _ => [0]).Model.Standing;
        Assert.Equal(("ewma-t", ModelStatus.Fallback), (standing.Name, standing.Status));
        Assert.Contains("no variance", standing.Detail, StringComparison.OrdinalIgnoreCase);
    }

    [Theory]
    [InlineData("vine")]
    [InlineData("gas-vine")]
    [InlineData("dcc")]
    [InlineData("ewma")]
    [InlineData("hs")]
    public void Constant_absent_and_identical_symbols_stop_nothing(string kind)
    {
        var market = new KnownMarket(2, 4);
        double[] Next() => market.Next() is var two ? [two[0], 0, double.NaN, two[0], two[1]] : [];
        var desk = new Desk(Small with { Kind = Names.Parse<ModelKind>(kind)!.Value }, ["A", "constant", "absent", "twin", "B"]).Train(300, _ => Next());
        desk.Close(Next());
        desk.Forecast(default, default);

        Assert.Equal((kind, ModelStatus.Ok), (desk.Model.Standing.Name, desk.Model.Standing.Status));
        Assert.Equal([true, true, false, true, true], desk.AllLegs.Select(desk.Revaluation.Covers));
        Assert.Equal(0, desk.Risk(0, 1, 0, 0, 0)[2].Es);
        Assert.InRange(desk.Risk(1, 1, 1, 1, 1)[2].Es, 0.02, 1);
        Assert.InRange(desk.Risk(1, 0, 0, -1, 0)[2].Var / desk.Risk(1, 0, 0, 0, 0)[2].Var, 0, 0.35);
    }

    [Fact]
    public void A_symbol_that_begins_late_moves_with_the_others_before_it_is_fitted_and_is_fitted_at_100_returns()
    {
        var market = new KnownMarket(2, 5);
        var desk = new Desk(Small with { RefitEvery = 1000 }, market.Symbols).Train(300, _ => [market.Next()[0], double.NaN]);
        Run(desk, market, 30, returns => returns[1] = returns[0] + 0.1 * returns[1]);
        Assert.InRange(desk.Forecast().Risk(1, 1)[2].Var / (desk.Risk(1, 0)[2].Var + desk.Risk(0, 1)[2].Var), 0.97, 1.02);

        Run(desk, market, 80);
        Assert.Contains(desk.Reports, report => report is { Symbol: "S1", Adopted: true, Observations: 100 });
    }

    [Theory]
    [InlineData(100)]
    [InlineData(1e-3)]
    public void Risk_scales_with_the_unit_of_the_returns(double unit)
    {
        var ((plain, _), market) = (Trained(Small, 2), new KnownMarket(2, 7));
        var scaled = new Desk(Small, market.Symbols).Train(300, _ => Array.ConvertAll(market.Next(), value => unit * value));
        Assert.Equal(1, scaled.Forecast().Risk(1, 1)[2].Var / plain.Forecast().Risk(1, 1)[2].Var / unit, 1e-3);
    }

    [Fact]
    public void Neither_forecasting_nor_the_number_of_threads_changes_a_later_result()
    {
        var (quiet, market) = Trained(Small, 3);
        var replay = new KnownMarket(3, 7);
        var busy = new Desk(Small, market.Symbols) { Parallelism = new() { MaxDegreeOfParallelism = 3 } }.Train(300, _ => replay.Next());
        for (var bar = 0; bar < 75; bar++)
        {
            busy.Forecast(new BarSlot[1 + bar % 3]).Model.SimulateGiven(default, new Dictionary<int, double> { [0] = -0.05 });
            quiet.Close(market.Next());
            busy.Close(replay.Next());
        }

        Assert.Equal(quiet.Forecast(default, default).Risk(1, 2, -1), busy.Forecast(default, default).Risk(1, 2, -1));
    }

    private static (Desk, KnownMarket) Trained(ModelSpec spec, int symbols)
    {
        var market = new KnownMarket(symbols, 7);
        return (new Desk(spec, market.Symbols).Train(300, _ => market.Next()), market);
    }

    private static void Run(Desk desk, KnownMarket market, int bars, Action<double[]>? change = null)
    {
        for (var bar = 0; bar < bars; bar++)
        {
            var returns = market.Next();
            change?.Invoke(returns);
            desk.Close(returns);
        }
    }
}
