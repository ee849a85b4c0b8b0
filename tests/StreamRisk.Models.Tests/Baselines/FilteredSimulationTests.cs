using StreamRisk.Models.Rolling;
using StreamRisk.Models.Seasonality;
using StreamRisk.Models.Specification;
using StreamRisk.Models.Tests.Rolling;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Tests.Baselines;

/// <summary>The market is a GJR process whose shocks are ±1, so a long book's VaR is the next volatility, which the test knows.</summary>
public class FilteredSimulationTests
{
    private const int Bars = 4000;
    private static readonly ModelSpec Fhs = new() { Kind = ModelKind.Fhs, Window = Bars };

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void It_scales_the_windows_own_shocks_to_the_volatility_of_now(double lastShocks)
    {
        var (returns, next) = Market(lastShocks);
        var desk = new Desk(Fhs, ["A"]).Train(Bars, bar => [returns[bar]]).Forecast();
        Assert.Equal(("fhs", ModelStatus.Ok), (desk.Model.Standing.Name, desk.Model.Standing.Status));

        // Gaussian shocks would give 1.64 times as much.
        Assert.Equal(1, desk.Risk(1)[0].Var / next, 0.08);
    }

    [Fact]
    public void Rows_stay_whole_so_that_a_perfect_hedge_has_no_risk_over_any_horizon()
    {
        var (returns, next) = Market(lastShocks: -1);
        var desk = new Desk(Fhs, ["A", "B"]).Train(Bars, bar => [returns[bar], 2 * returns[bar]]);
        Assert.Equal(0, desk.Forecast().Risk(2, -1)[2].Var / next, 1e-3);
        Assert.Equal(0, desk.Forecast(new BarSlot[10]).Risk(2, -1)[2].Var / next, 1e-3);
        Assert.InRange(desk.Risk(1, 0)[2].Var / next, 5, 12);
    }

    [Fact]
    public void A_symbol_too_new_for_a_fit_has_the_risk_of_its_own_returns()
    {
        var (returns, _) = Market(lastShocks: 1);
        var desk = new Desk(Fhs, ["A", "new"]).Train(Bars, bar => [returns[bar], bar < Bars - 22 ? double.NaN : 0.03 * Math.Sign(returns[bar])]);
        Assert.Equal(0.03, desk.Forecast().Risk(0, 1)[2].Var, 1e-6);
    }

    [Fact]
    public void A_restored_model_gives_the_same_risk()
    {
        var (returns, _) = Market(lastShocks: -1);
        var desk = new Desk(Fhs, ["A"]).Train(Bars, bar => [returns[bar]]);
        Assert.Equal(desk.Forecast().Risk(1), new Desk(Fhs, ["A"], desk.Model.Save()).Forecast().Risk(1));
    }

    private static (double[] Returns, double NextVolatility) Market(double lastShocks)
    {
        var random = new Rng(7);
        var variance = 1e-4;
        var returns = new double[Bars];
        for (var bar = 0; bar < Bars; bar++)
        {
            var shock = bar >= Bars - 8 ? lastShocks : 2 * random.Next(2) - 1;
            returns[bar] = shock * Math.Sqrt(variance);
            variance = 5e-6 + (shock < 0 ? 0.32 : 0.02) * returns[bar] * returns[bar] + 0.78 * variance;
        }

        return (returns, Math.Sqrt(variance));
    }
}
