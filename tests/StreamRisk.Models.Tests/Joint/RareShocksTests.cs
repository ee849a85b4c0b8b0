using MathNet.Numerics.Distributions;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Tests.Rolling;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Tests.Joint;

public class RareShocksTests
{
    private const int Peg = 0, Coin = 1, Index = 2, Stock = 3;

    [Theory]
    [InlineData("gas-vine")]
    [InlineData("dcc")]
    [InlineData("ewma")]
    [InlineData("hs")]
    public void A_broken_peg_moves_an_independent_symbol_by_less_than_on_an_ordinary_day(string kind)
    {
        var scenarios = Given(kind, new() { [Peg] = -0.05 });
        Assert.All(scenarios.Rows[Peg], move => Assert.Equal(-0.05f, move));
        Assert.Equal(0, scenarios.Rows[Coin].Average(), 0.028);
        Assert.InRange(scenarios.Volatility(Coin), 0.01, 0.06);
    }

    [Theory]
    [InlineData("gas-vine")]
    [InlineData("dcc")]
    [InlineData("hs")]
    public void Beside_a_broken_peg_a_stock_follows_its_index_by_its_beta(string kind) =>
        Assert.Equal(1.6, Given(kind, new() { [Peg] = -0.05, [Index] = -0.2 }).Rows[Stock].Average() / -0.2, 0.3);

    [Fact]
    public void Betas_are_those_of_the_regression_on_all_given_symbols_and_a_repeated_one_has_none()
    {
        var random = new Rng(1);
        var scenarios = new ScenarioMatrix(4, 1000);
        for (var scenario = 0; scenario < scenarios.Count; scenario++)
        {
            var first = (float)random.NextNormal();
            var second = first + (float)random.NextNormal();
            scenarios.Rows[0][scenario] = first;
            scenarios.Rows[1][scenario] = second;
            scenarios.Rows[2][scenario] = first;
            scenarios.Rows[3][scenario] = 2 * first - 3 * second;
        }

        var betas = LinearConditioning.Betas(scenarios, [0, 1, 2]);
        Assert.Equal(2, betas[0][3], 1e-4);
        Assert.Equal(-3, betas[1][3], 1e-4);
        Assert.Equal(0, betas[2][3]);
    }

    // A peg that moves 0.02% a day, a coin that moves 2.8%, and a stock with a beta of 1.6 to an index. Nothing else is related.
    private static ScenarioMatrix Given(string kind, Dictionary<int, double> moves)
    {
        var random = new Rng(1);
        double[] Day(double index) => [2e-4 * random.NextNormal(), StudentT.Sample(random, 0, 0.02, 4), index, 1.6 * index + 0.012 * random.NextNormal()];
        double[][] days = [.. Enumerable.Range(0, 400).Select(_ => Day(0.01 * random.NextNormal()))];
        return Feed.Trained(Feed.Spec(kind) with { Scenarios = 4096 }, days).SimulateGiven(default, moves)!;
    }
}
