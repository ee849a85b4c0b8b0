using StreamRisk.Models.Dependence;
using StreamRisk.Models.Specification;
using StreamRisk.Models.Tests.Rolling;
using StreamRisk.Numerics.Distributions;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Tests.Baselines;

public class BaselineTests
{
    [Fact]
    public void Historical_simulation_is_the_type_7_quantile_of_the_last_250_bars()
    {
        // The last 250 losses are 50 to 299, so the 99% quantile is 50 + 0.99 × 249.
        var desk = new Desk(new() { Kind = ModelKind.Hs }, ["A"]).Train(300, bar => [-bar]);
        Assert.Equal(296.51, desk.Forecast().Risk(1)[2].Var, 1e-9);
    }

    [Fact]
    public void Historical_simulation_takes_no_missing_return_for_zero()
    {
        var desk = new Desk(new() { Kind = ModelKind.Hs }, ["A"]).Train(300, bar => [bar % 2 == 0 ? double.NaN : -1]);
        Assert.Equal(-1, desk.Forecast().Risk(-1)[2].Var);
    }

    [Fact]
    public void Historical_paths_of_coin_flips_have_the_binomial_quantile()
    {
        // Of ten flips, 9 or more lose with probability 1.07%, and 8 or more with 5.47%.
        var desk = new Desk(new() { Kind = ModelKind.Hs }, ["A"]).Train(250, bar => [bar % 2 == 0 ? 1 : -1]);
        Assert.Equal(6, desk.Forecast(new Models.Seasonality.BarSlot[10]).Risk(1)[1].Var);
    }

    [Fact]
    public void Ewma_is_gaussian_with_a_half_life_of_20_bars()
    {
        var market = new KnownMarket(4, 1);
        double[] weights = [1, -2, 0.5, 3];
        var returns = Enumerable.Range(0, 600).Select(_ => market.Next()).ToArray();
        var decay = Math.Pow(0.5, 1.0 / 20);
        var sd = Math.Sqrt(returns.Aggregate(0.0, (variance, bar) => decay * variance + (1 - decay) * Math.Pow(bar.Zip(weights, (r, w) => r * w).Sum(), 2)));

        var tail = new Desk(new() { Kind = ModelKind.Ewma }, market.Symbols).Train(600, bar => returns[bar]).Forecast().Risk(weights)[2];
        Assert.Equal(2.3263, tail.Var / sd, 0.03);
        Assert.Equal(2.6652, tail.Es / sd, 0.03);
    }

    [Fact]
    public void The_ewma_risk_of_a_silent_symbol_does_not_decay()
    {
        var desk = new Desk(new() { Kind = ModelKind.Ewma }, ["A"]).Train(2000, bar => [bar < 100 ? 0.01 : double.NaN]);
        Assert.Equal(0.023263, desk.Forecast().Risk(1)[2].Var, 1e-4);
    }

    [Fact]
    public void Dcc_recovers_its_parameters()
    {
        var random = new Rng(1);
        double xx = 1, yy = 1, xy = 0.4;
        double[][] uniforms = [new double[40_000], new double[40_000]];
        for (var bar = 0; bar < 40_000; bar++)
        {
            double rho = xy / Math.Sqrt(xx * yy), x = random.NextNormal(), y = rho * x + Math.Sqrt(1 - rho * rho) * random.NextNormal();
            (uniforms[0][bar], uniforms[1][bar]) = (Normal.Cdf(x), Normal.Cdf(y));
            (xx, yy, xy) = (0.02 + 0.05 * x * x + 0.93 * xx, 0.02 + 0.05 * y * y + 0.93 * yy, 0.02 * 0.4 + 0.05 * x * y + 0.93 * xy);
        }

        var (_, a, b) = DccFit.Of(uniforms, groups: [], default);
        Assert.Equal(0.05, a, 0.01);
        Assert.Equal(0.93, b, 0.015);
    }
}
