using System.Numerics.Tensors;
using StreamRisk.Models.Rolling;
using StreamRisk.Models.Specification;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Tests.Rolling;

public class TradingTimeTests
{
    [Theory]
    [InlineData("gas-vine", 1)]
    [InlineData("gas-vine", 3)]
    [InlineData("dcc", 1)]
    [InlineData("ewma", 3)]
    [InlineData("hs", 3)]
    public void Symbols_that_trade_all_week_barely_change_the_risk_of_stocks(string kind, int coins)
    {
        var days = Week(coins, 1000);
        var spec = Feed.Spec(kind) with { Window = 500, RefitEvery = 1000 };
        var alone = Feed.Trained(spec, [.. days[..980].Where(IsWeekday).Select(day => day[..2])]);
        var mixed = Feed.Trained(spec, days[..980]);
        foreach (var day in days[980..])
        {
            Assert.Equal(1, mixed.Var(1, 1) / alone.Var(1, 1), 0.03);
            mixed.Observe(day, default);
            if (IsWeekday(day))
            {
                alone.Observe(day.AsSpan(0, 2), default);
            }
        }
    }

    [Theory]
    [InlineData("gas-vine")]
    [InlineData("dcc")]
    [InlineData("ewma")]
    public void A_crash_on_the_weekend_leaves_the_risk_of_closed_stocks_as_it_was(string kind)
    {
        var model = Feed.Trained(Feed.Spec(kind) with { Estimation = Estimation.Mle }, Week(2, 705));
        var friday = model.Var(1, 1);
        model.Observe([double.NaN, double.NaN, -0.2, -0.2], default);
        Assert.Equal(1, model.Var(1, 1) / friday, 0.01);
    }

    [Fact]
    public void Each_symbol_is_fitted_on_a_whole_window_of_its_own_returns()
    {
        var desk = new Desk(new() { Kind = ModelKind.Dcc, Window = 300 }, ["A", "B", "coin"]);
        var days = Week(1, 700);
        desk.Train(days.Length, day => days[day]);
        Assert.Equal([300, 300, 300], desk.Reports.Where(report => report.Symbol is not null).Select(report => report.Observations));
    }

    [Fact]
    public void A_symbol_that_seldom_trades_makes_the_window_at_most_six_times_as_long()
    {
        double[][] bars = [.. Enumerable.Range(0, 4000).Select(bar => new[] { 0.01, bar % 20 == 0 ? 0.01 : double.NaN })];
        Assert.Equal(6 * 300 * 2, Feed.Trained(Feed.Spec("hs") with { Window = 300 }, bars).Save().Window.Length);
    }

    [Fact]
    public void Historical_simulation_holds_each_symbols_own_last_250_returns()
    {
        var days = Week(1, 700);
        var scenarios = Feed.Trained(Feed.Spec("hs"), days).Simulate([default])!;
        Assert.All([0, 1, 2], symbol => Assert.Equal(
            days.Select(day => (float)day[symbol]).Where(float.IsFinite).TakeLast(250).Order(), scenarios.Rows[symbol].Order()));
    }

    [Fact]
    public void Historical_simulation_keeps_the_correlation_of_a_stock_with_what_trades_all_week()
    {
        var random = new Rng(1);
        double[] Day(int day, double shared) => [day % 7 < 5 ? shared : double.NaN, 0.8 * shared + 0.6 * random.NextNormal()];
        var scenarios = Feed.Trained(Feed.Spec("hs"), [.. Enumerable.Range(0, 700).Select(day => Day(day, random.NextNormal()))]).Simulate([default])!;
        Assert.Equal(0.8, TensorPrimitives.CosineSimilarity(scenarios.Row(0), scenarios.Row(1)), 0.07);
    }

    [Fact]
    public void Bars_in_which_nothing_was_observed_warm_nothing_up()
    {
        var model = Feed.Trained(Feed.Spec("ewma"), [.. Enumerable.Range(0, 38).Select(bar => new[] { bar % 2 == 0 ? 0.01 : double.NaN })]);
        Assert.Equal(new ModelStanding("ewma", 0, ModelStatus.Warming, "19 of 20 bars."), model.Standing);
        Assert.Null(model.Simulate([default]));
    }

    [Fact]
    public void A_move_over_four_bars_counts_as_half_of_it_over_one()
    {
        var model = new RollingModel(Feed.Spec("ewma"), ["A"]);
        for (var bar = 0; bar < 30; bar++)
        {
            model.Observe([0.02], [new(4, default)]);
        }

        Assert.Equal(0.01, model.Simulate([default])!.Volatility(0), 1e-4);
    }

    [Theory]
    [InlineData("gas-vine")]
    [InlineData("dcc")]
    [InlineData("ewma")]
    [InlineData("hs")]
    public void Each_symbols_scenarios_are_in_its_own_unit(string kind)
    {
        double[] units = [1, 5000, 1e-4];
        var bars = new KnownMarket(3, 2).Bars(400);
        var spec = Feed.Spec(kind) with { Scenarios = 2048 };
        var plain = Feed.Trained(spec, bars);
        var scaled = Feed.Trained(spec, [.. bars.Select(bar => bar.Zip(units, (move, unit) => move * unit).ToArray())]);

        static double Response(RollingModel model, double shock) =>
            model.SimulateGiven(default, new Dictionary<int, double> { [1] = shock })!.Rows[2].Average();
        static double OverTenBars(RollingModel model) => model.Simulate(new Models.Seasonality.BarSlot[10])!.Volatility(1);
        Assert.Equal(1, scaled.Var(1, -1 / units[1], 1 / units[2]) / plain.Var(1, -1, 1), 1e-3);
        Assert.Equal(1, OverTenBars(scaled) / units[1] / OverTenBars(plain), 1e-3);
        Assert.Equal(1, Response(scaled, -0.3 * units[1]) / units[2] / Response(plain, -0.3), 1e-3);
    }

    private static bool IsWeekday(double[] day) => !double.IsNaN(day[0]);

    // Two stocks that close on two days of seven, and then coins of a market of their own that never does.
    private static double[][] Week(int coins, int days)
    {
        var stocks = new KnownMarket(2, 1);
        var crypto = new KnownMarket(coins, 2);
        double[] Day(int day) => [.. day % 7 < 5 ? stocks.Next() : [double.NaN, double.NaN], .. crypto.Next()];
        return [.. Enumerable.Range(0, days).Select(Day)];
    }
}
