using StreamRisk.Engine.Ledger;
using StreamRisk.Engine.Ticks;
using StreamRisk.Monitor.Backtests;
using StreamRisk.Tests.Configuration;

namespace StreamRisk.Tests.Monitor.Backtests;

/// <summary>A million in a share that goes from 100 to 101 and back, day after day.</summary>
public class PositionsBacktestTests
{
    private static readonly DateTime First = new(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    [Fact]
    public void It_has_the_last_240_days_and_each_earns_the_days_return_on_todays_exposure()
    {
        var periods = Run(Seesaw).Periods;
        Assert.Equal(Enumerable.Range(160, 240).Select(day => First.AddDays(day)), periods.Select(period => period.Time));
        Assert.Equal(-9900.99, periods[^2].Outcome.Pnl, 0.01);
        Assert.Equal(10_000, periods[^1].Outcome.Pnl, 0.01);
    }

    // ln(1.01) is 0.00995, the normal's 99% quantile is 2.3263, and 1 - exp(-0.023148) is 0.022882.
    [Fact]
    public void Its_VaR_is_that_of_a_normal_with_the_volatility_so_far() =>
        Assert.All(Run(Seesaw).Periods, period => Assert.Equal(22_882, period.Outcome.Var, 250.0));

    [Fact]
    public void No_forecast_knows_of_its_own_day_or_a_later_one()
    {
        var calm = Run(Seesaw).Periods;
        var crashed = Run(day => Seesaw(day) * (day < 300 ? 1 : 0.93)).Periods;
        Assert.Equal(calm.Take(141).Select(period => (period.Outcome.Var, period.Outcome.Es)), crashed.Take(141).Select(period => (period.Outcome.Var, period.Outcome.Es)));
        Assert.Equal(First.AddDays(300), Assert.Single(crashed, period => period.Outcome.Breached).Time);
        Assert.True(crashed[141].Outcome.Var > 1.5 * calm[141].Outcome.Var);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void A_declared_split_is_no_gain_or_loss_whether_or_not_the_history_is_adjusted(double pricesBefore) => Assert.All(
        Run(day => Seesaw(day) * (day < 300 ? pricesBefore : 1), "actions: [{ symbol: A, date: 2020-10-27, split: 4 }]").Periods,
        period => Assert.InRange(period.Outcome.Pnl, -9901, 10_001));

    [Fact]
    public void A_longer_horizon_has_periods_that_do_not_overlap()
    {
        var periods = Run(Seesaw, "horizons: [5, 10]").Periods;
        Assert.NotEmpty(periods);
        Assert.All(periods.Zip(periods.Skip(1)), pair => Assert.Equal(TimeSpan.FromDays(5), pair.Second.Time - pair.First.Time));
    }

    [Fact]
    public void A_future_whose_price_crosses_zero_is_held_by_its_quantity()
    {
        var held = new HeldPositions(new Dictionary<string, double>(), new Dictionary<string, double> { ["A"] = 2 }, [], Holdings.None);
        var past = Run(day => Seesaw(day) - 100.5, "instruments: { A: { type: future, multiplier: 1000, moves: absolute } }", held);
        Assert.Equal([-2000, 2000], past.Periods.TakeLast(2).Select(period => Math.Round(period.Outcome.Pnl, 6)));
    }

    [Fact]
    public void A_foreign_share_whose_price_stands_still_earns_its_currencys_move()
    {
        const string Yaml = "universes:\n  u: { symbols: [A, B, EURUSD], bar: 1d, books: {}, instruments: { A: { currency: EUR } } }";
        var past = PositionsBacktest.Run(
            Configs.Load(Yaml).Universes[0].Settings,
            Money("A"),
            symbols => from day in Enumerable.Range(0, 100)
                       from symbol in symbols.Index()
                       select new Tick(symbol.Index, First.AddDays(day), symbol.Item == "EURUSD" ? Seesaw(day) / 100 : 50, day));
        Assert.Equal(10_000, past.Periods[^1].Outcome.Pnl, 0.01);
    }

    [Fact]
    public void It_names_a_position_that_the_history_has_no_prices_of() => Assert.Equal(["B"], Run(Seesaw, held: Money("A", "B")).LeftOut);

    [Theory]
    [InlineData("gas-vine", "ewma")]
    [InlineData("hs", "hs")]
    public void It_uses_the_universes_model_only_if_that_needs_no_fit(string model, string used) => Assert.Equal(used, Run(Seesaw, $"model: {model}").Model);

    private static double Seesaw(int day) => 100 + day % 2;

    private static HeldPositions Money(params string[] symbols) => new(symbols.ToDictionary(symbol => symbol, _ => 1e6), new Dictionary<string, double>(), [], Holdings.None);

    private static BacktestedPast Run(Func<int, double> price, string setting = "", HeldPositions? held = null) => PositionsBacktest.Run(
        Configs.Load($"universes:\n  u:\n    symbols: [A, B]\n    bar: 1d\n    books: {{}}\n    {setting}\n").Universes[0].Settings,
        held ?? Money("A"),
        _ => Enumerable.Range(0, 400).Select(day => new Tick(0, First.AddDays(day), price(day), day)));
}
