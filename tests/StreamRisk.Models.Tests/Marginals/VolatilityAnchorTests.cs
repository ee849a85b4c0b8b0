using StreamRisk.Models.Marginals;
using StreamRisk.Models.Specification;
using StreamRisk.Models.Tests.Series;

namespace StreamRisk.Models.Tests.Marginals;

public class VolatilityAnchorTests
{
    private static readonly Simulated Market = Simulated.Gjr(6000, seed: 1);

    [Fact]
    public void An_anchored_volatility_is_the_true_one_on_average()
    {
        var marginal = Anchored(Market.Returns[..3000]);
        var ratios = new List<double>();
        for (var bar = 3000; bar < 6000; bar++)
        {
            ratios.Add(marginal.Volatility / Market.Volatilities[bar]);
            marginal.Advance(Market.Returns[bar]);
        }

        Assert.Equal(1, ratios.Average(), 0.04);
    }

    [Fact]
    public void After_a_crash_it_is_at_least_half_of_the_symbols_own_and_less_than_all()
    {
        var own = Fit(Market.Returns[..1000]).Marginal!;
        var anchored = Anchored(Market.Returns[..1000]);
        own.Advance(-0.3);
        anchored.Advance(-0.3);
        Assert.InRange(anchored.Volatility / own.Volatility, 0.5, 0.7);
    }

    [Fact]
    public void A_return_at_a_forecasts_quantile_has_its_probability()
    {
        var marginal = Anchored(Market.Returns[..1000]);
        marginal.Advance(-0.1);
        Assert.Equal(0.01, marginal.Transform(marginal.ReturnAt(0.01)), 1e-6);
    }

    private static MarginalFit Fit(double[] returns) => Marginal.Fit(returns, new() { Estimation = Estimation.Mle }, null, seed: 1);

    private static Marginal Anchored(double[] returns) => Fit(returns).Anchored(returns).Marginal!;
}
