using System.Numerics.Tensors;
using StreamRisk.Models.Seasonality;
using StreamRisk.Models.Specification;
using StreamRisk.Models.Tests.Rolling;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Tests.Joint;

public class ScenarioTests
{
    [Theory]
    [InlineData("vine", -0.02)]
    [InlineData("vine", -2)]
    [InlineData("dcc", -0.02)]
    [InlineData("hs", -0.02)]
    public void Given_a_shock_to_one_symbol_another_moves_by_its_beta(string kind, double shock)
    {
        var scenarios = Gaussian(kind).Model.SimulateGiven(default, new Dictionary<int, double> { [0] = shock })!;
        Assert.All(scenarios.Row(0).ToArray(), value => Assert.Equal((float)shock, value));
        Assert.Equal(1.6, TensorPrimitives.Average(scenarios.Row(1)) / shock, 0.3);
    }

    [Theory]
    [InlineData("vine")]
    [InlineData("dcc")]
    public void Paths_of_independent_bars_add_their_variances_and_keep_their_correlation(string kind)
    {
        var model = Gaussian(kind).Model;
        static double Pearson(Models.Risk.ScenarioMatrix scenarios) => TensorPrimitives.CosineSimilarity(scenarios.Row(0), scenarios.Row(1));
        Assert.Equal(1, model.Simulate(new BarSlot[10])!.Volatility(0) / (0.01 * Math.Sqrt(10)), 0.1);
        Assert.Equal(Pearson(model.Simulate([default])!), Pearson(model.Simulate(new BarSlot[10])!), 0.03);
    }

    [Fact]
    public void After_a_crash_the_volatility_over_many_bars_is_less_than_the_square_root_of_time_says()
    {
        var market = new KnownMarket(1, 3);
        var desk = new Desk(new(), market.Symbols).Train(1000, _ => market.Next());
        desk.Close([-0.3]);
        Assert.InRange(desk.Model.Simulate(new BarSlot[60])!.Volatility(0) / desk.Model.Simulate([default])!.Volatility(0) / Math.Sqrt(60), 0.4, 0.9);
    }

    [Fact]
    public void A_windows_trend_is_not_carried_over_a_long_horizon()
    {
        var random = new Rng(2);
        var model = new Desk(new(), ["A"]).Train(250, _ => [0.002 + 0.01 * random.NextNormal()]).Model;
        Assert.Equal(0.002, TensorPrimitives.Average(model.Simulate(new BarSlot[50])!.Row(0)), 0.003);
    }

    [Fact]
    public void A_horizon_that_spans_a_night_carries_its_gap()
    {
        var random = new Rng(2);
        static BarSlot Slot(int bar) => new(bar % 7, 7, bar % 7 == 0 ? Gap.Overnight : Gap.None);
        var model = new Desk(new(), ["A"]).Train(1399, bar => [(bar % 7 == 0 ? 0.03 : 0.01) * random.NextNormal()], Slot).Model;
        Assert.Equal(1, model.Simulate([Slot(6), Slot(0)])!.Volatility(0) / Math.Sqrt(0.03 * 0.03 + 0.01 * 0.01), 0.15);
    }

    // Volatilities of 1% and 2% and a correlation of 0.8, so the second's beta to the first is 1.6.
    private static Desk Gaussian(string kind)
    {
        var random = new Rng(1);
        return new Desk(new() { Kind = Names.Parse<ModelKind>(kind)!.Value, Scenarios = 4096 }, ["A", "B"])
            .Train(1000, _ => random.NextNormal() is var x ? [0.01 * x, 0.02 * (0.8 * x + 0.6 * random.NextNormal())] : []);
    }
}
