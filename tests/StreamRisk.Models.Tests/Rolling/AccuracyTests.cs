using StreamRisk.Models.Backtests;
using StreamRisk.Models.Risk;
using StreamRisk.Models.Specification;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Tests.Rolling;

/// <summary>The default model, on markets whose truth is known.</summary>
public class AccuracyTests
{
    private static readonly double[][] Books = [[1, 1, 1, 1], [1, -1, 1, -1], [3, 1, 0, 0]];

    private static readonly Lazy<(Outcome Outcome, double TrueVar, double TrueEs, int Book, int Level)[]> Scored = new(() =>
    {
        var market = new KnownMarket(4, seed: 1);
        var desk = new Desk(new() { Scenarios = 4096, RefitEvery = 250 }, market.Symbols).Train(1000, _ => market.Next());
        return [.. Enumerable.Range(0, 6000).SelectMany(_ =>
        {
            desk.Forecast();
            var forecasts = Books.SelectMany((weights, book) => desk.Risk(weights)
                .Select((tail, level) => (tail, Truth: market.Truth(weights, Confidence.Defaults[level]), book, level))).ToArray();
            var returns = market.Next();
            desk.Close(returns);
            return forecasts.Select(f =>
                (new Outcome(f.tail.Var, f.tail.Es, Books[f.book].Zip(returns, (w, r) => w * r).Sum()), f.Truth.Var, f.Truth.Es, f.book, f.level));
        })];
    });

    [Fact]
    public void Var_and_es_are_within_five_percent_of_the_truth_on_average() =>
        Assert.All(Scored.Value.GroupBy(bar => (bar.Book, bar.Level)), series =>
        {
            Assert.Equal(1, series.Average(bar => bar.Outcome.Var / bar.TrueVar), 0.05);
            Assert.Equal(1, series.Average(bar => bar.Outcome.Es / bar.TrueEs), 0.05);
        });

    [Fact]
    public void Breaches_come_at_the_stated_rate() =>
        Assert.All(Scored.Value.GroupBy(bar => (bar.Book, bar.Level)), series =>
            Assert.InRange(Kupiec.Test(series.Count(bar => bar.Outcome.Breached), series.Count(), Confidence.Defaults[series.Key.Level]).PValue, 0.01, 1));

    [Theory]
    [InlineData(2, true)]
    [InlineData(7, false)]
    public void A_books_credible_intervals_are_within_a_tenth_of_the_width_that_brute_force_finds(ulong seed, bool linear)
    {
        var market = new KnownMarket(4, seed);
        var desk = new Desk(new(), market.Symbols, linear: linear).Train(1000, _ => market.Next());
        var spec = new ModelSpec { Scenarios = 65_536 };
        var fine = new Desk(spec, market.Symbols, desk.Model.Save(), linear);
        Assert.All(BruteForce.WidthRatios(fine, Books, desk).SelectMany(ratios => ratios), ratio => Assert.Equal(1, ratio, 0.1));
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.9)]
    public void A_thin_symbol_is_not_breached_too_often(double zeroShare)
    {
        var random = new Rng(3);
        double[] Next() => [random.NextDouble() < zeroShare ? 0 : 1e-3 * random.NextNormal(), 1e-3 * random.NextNormal()];
        var desk = new Desk(new() { Scenarios = 4096, RefitEvery = 250 }, ["thin", "liquid"]).Train(1000, _ => Next());
        var breaches = Enumerable.Range(0, 3000).Count(_ =>
        {
            var (var, returns) = (desk.Forecast().Risk(1, 0)[2].Var, Next());
            desk.Close(returns);
            return -returns[0] > var;
        });
        Assert.InRange(breaches / 3000.0, 0.002, 0.016);
    }
}
