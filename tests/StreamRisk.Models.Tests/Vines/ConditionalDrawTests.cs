using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using StreamRisk.Models.Copulas;
using StreamRisk.Models.Specification;
using StreamRisk.Models.Vines;

namespace StreamRisk.Models.Tests.Vines;

public class ConditionalDrawTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(nameof(VineStructure.RVine), new[] { 4 }, new[] { -4.0 })]
    [InlineData(nameof(VineStructure.DVine), new[] { 0, 5, 9 }, new[] { -4.0, -3, 2 })]
    [InlineData(nameof(VineStructure.RVine), new[] { 0, 1, 10, 11 }, new[] { -3.0, 3, -1, 0 })]
    [InlineData(nameof(VineStructure.CVine), new[] { 0, 5 }, new[] { -5.0, -5 })]
    [InlineData(nameof(VineStructure.Factor), new[] { 4 }, new[] { -4.0 })]
    [InlineData(nameof(VineStructure.Factor), new[] { 0, 5, 10 }, new[] { -4.0, -3, 2 })]
    public void A_gaussian_vine_has_the_regressions_mean_and_spread(string structure, int[] symbols, double[] scores)
    {
        var model = Markets.Fit(Markets.Factor(12, 400, seed: 1), Enum.Parse<VineStructure>(structure)).Model;
        var edges =
            Array.ConvertAll(model.Edges, edge => edge with { Copula = new PairSpec("gaussian", 0, [Math.Sin(Math.PI / 2 * edge.Copula.Create().Tau)]) });
        var vine = Vine.Restore(new VineState(model with { Edges = edges, Remainder = model.Remainder is { } rest ? rest with { Nu = null } : null }, []));
        var free = Markets.Draw(vine);
        var inverse = Matrix<double>.Build.Dense(symbols.Length, symbols.Length, (i, j) => Markets.Correlation(free[symbols[i]], free[symbols[j]])).Inverse();

        var drawn = Markets.Draw(vine, 4096, symbols.Zip(scores).ToDictionary());
        var misses = drawn.Select((row, symbol) =>
        {
            var links = Vector<double>.Build.Dense(symbols.Length, i => Markets.Correlation(free[symbol], free[symbols[i]]));
            var (mean, spread) = (links * inverse * Vector<double>.Build.Dense(scores), Math.Sqrt(Math.Max(0, 1 - links * inverse * links)));
            return Math.Max(Math.Abs(row.Mean() - mean), Math.Abs(row.StandardDeviation() - spread));
        }).ToList();
        output.WriteLine($"Worst miss {misses.Max():0.000} of a normal score.");
        Assert.InRange(misses.Max(), 0, 0.05);
    }

    [Theory]
    [InlineData(false, new[] { 2 }, new[] { -2.0 })]
    [InlineData(false, new[] { 0, 3 }, new[] { -1.5, 0.3 })]
    [InlineData(true, new[] { 2 }, new[] { -2.3 })]
    [InlineData(true, new[] { 0, 3 }, new[] { -1.5, 0.8 })]
    public void Other_families_agree_with_the_free_draws_that_land_nearby(bool onFactor, int[] symbols, double[] scores)
    {
        var vine = onFactor ? Markets.Fit(Markets.Factor(5, 1000, seed: 1, nu: 3), VineStructure.Factor) : KnownVine.Create();
        var free = Markets.Draw(vine, 1 << 19);
        var reach = 0.08 * symbols.Length;
        var near = Enumerable.Range(0, free[0].Length).Where(s =>
            Enumerable.Range(0, symbols.Length).All(i => Math.Abs(free[symbols[i]][s] - scores[i]) < reach)).ToArray();
        var drawn = Markets.Draw(vine, 4096, symbols.ToDictionary(symbol => symbol, symbol => near.Average(s => (double)free[symbol][s])));
        Assert.All(Enumerable.Range(0, vine.Symbols).Except(symbols), symbol =>
        {
            var nearby = Array.ConvertAll(near, s => free[symbol][s]);
            var fourErrors = 4 * nearby.StandardDeviation() * Math.Sqrt(1.0 / near.Length + 1.0 / 4096);
            Assert.Equal(nearby.Mean(), drawn[symbol].Mean(), fourErrors);
            Assert.Equal(nearby.StandardDeviation(), drawn[symbol].StandardDeviation(), fourErrors);
        });
    }

    [Theory]
    [InlineData(6)]
    [InlineData(20)]
    public void Certain_and_contradictory_moves_give_finite_draws(int symbols)
    {
        var given = new Dictionary<int, double> { [0] = double.NegativeInfinity, [2] = double.PositiveInfinity, [5] = -9 };
        Assert.All(Markets.Draw(Markets.Fit(Markets.Factor(symbols, 300, seed: 1, nu: 4)), 512, given).SelectMany(row => row), score =>
            Assert.True(float.IsFinite(score)));
    }

    [Theory]
    [InlineData(6)]
    [InlineData(20)]
    public void Given_nothing_the_draw_is_the_free_one(int symbols)
    {
        var vine = Markets.Fit(Markets.Factor(symbols, 300, seed: 1, nu: 4));
        Assert.Equal(Markets.Draw(vine, 512), Markets.Draw(vine, 512, []));
    }

    [Fact]
    public void A_given_twin_moves_its_leader()
    {
        var rows = Markets.Factor(3, 300, seed: 1);
        var vine = Markets.Fit([.. rows, rows[0]]);
        Assert.Equal(Markets.Draw(vine, 512, new() { [0] = -3 }), Markets.Draw(vine, 512, new() { [3] = -3 }));
    }

    [Fact]
    public void A_value_that_is_no_probability_is_refused() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => Markets.Draw(KnownVine.Create(), 64, new() { [0] = double.NaN }));
}
