using MathNet.Numerics.Statistics;
using StreamRisk.Models.Specification;
using StreamRisk.Models.Vines;
using StreamRisk.Numerics.Kernels;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Tests.Vines;

public class DispersionTests(ITestOutputHelper output)
{
    private static readonly Dictionary<string, Func<double[][]>> Data = new()
    {
        ["etf12"] = () => Markets.Etfs().Rows,
        ["dow30"] = () => Markets.Dow().Rows,
        ["gaussian100"] = () => Markets.Factor(100, 1000, seed: 1),
        ["student100"] = () => Markets.Factor(100, 1000, seed: 2, nu: 5),
        ["gaussian500"] = () => Markets.Factor(500, 1000, seed: 3),
        ["student500"] = () => Markets.Factor(500, 1000, seed: 4, nu: 5),
        ["fewer bars than symbols"] = () => Markets.Factor(300, 250, seed: 5, nu: 8),
    };

    [Theory]
    [InlineData("etf12", false)]
    [InlineData("etf12", true)]
    [InlineData("dow30", false)]
    [InlineData("dow30", true)]
    [InlineData("gaussian100", false)]
    [InlineData("student100", false)]
    [InlineData("student100", true)]
    [InlineData("gaussian500", false)]
    [InlineData("student500", false)]
    [InlineData("fewer bars than symbols", false)]
    public void The_default_form_gives_long_and_long_short_books_their_observed_spread(string name, bool gas)
    {
        var rows = Data[name]();
        var vine = Markets.Fit(rows, gas: gas);
        var atMeanCorrelations = Vine.Restore(vine.Save() with { Thetas = [] });
        var (drawn, observed, rng) = (Markets.Draw(atMeanCorrelations), Markets.NormalScores(rows), new Rng(1));
        var longShort = Enumerable.Range(0, 20).Select(_ => rows.Select(_ => rng.Next(2) * 2.0 - 1).ToArray()).Select(signs => Ratio(i => signs[i])).ToList();
        var sectors = Ratio(i => i % Markets.Sectors == 0 ? 1 : i % Markets.Sectors == 1 ? -1 : 0);
        output.WriteLine($"{name} {vine.Model.Structure} gas={gas}: long {Ratio(_ => 1):0.000} (own {vine.Model.DispersionRatio:0.000}), " +
            $"long-short {longShort.Min():0.000} to {longShort.Max():0.000}, sectors {sectors:0.000}");

        Assert.InRange(Ratio(_ => 1), 0.97, 1.03);
        Assert.InRange(longShort.Average(), 0.97, 1.03);
        Assert.All(longShort.Append(sectors), ratio => Assert.InRange(ratio, 0.93, 1.07));

        double Ratio(Func<int, double> weight) => Markets.Spread(drawn, weight) / Markets.Spread(observed, weight);
    }

    [Fact]
    public void A_vine_cut_at_three_trees_is_rejected()
    {
        var rows = Markets.Dow().Rows;
        var full = Markets.Fit(rows, VineStructure.RVine).Model;
        var cut = full with { Edges = [.. full.Edges.Select(edge => edge.Tree > 3 ? edge with { Copula = new("independence", 0, []) } : edge)] };
        var fit = VineFit.Judge(new VineState(cut with { DispersionRatio = Dispersion.Ratio(cut, Sample.Of(rows, default)) }, []));
        Assert.Null(fit.Vine);
        Assert.Equal(0.86, fit.Diagnostics["dispersionRatio"], 0.015);
        Assert.Contains("times its observed standard deviation", fit.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void A_chosen_structure_keeps_its_weak_edges_when_dropping_them_loses_too_much()
    {
        var rng = new Rng(1);
        var common = Markets.Noise(1, 200, rng)[0];
        var vine = Markets.Fit([.. Markets.Noise(20, 200, rng).Select(row => row.Zip(common, (own, all) => own + 0.3 * all).ToArray())], VineStructure.DVine);
        Assert.Equal((VineStructure.DVine, 0), (vine.Model.Structure, vine.Model.Edges.Count(edge => edge.IsIndependent())));
    }

    [Fact]
    public void The_factor_form_keeps_the_fat_tails_of_a_market_neutral_book()
    {
        // Any book of a multivariate t is a t, and with 5 degrees its 99% quantile is 2.606 standard deviations.
        var drawn = Markets.Draw(Markets.Fit(Markets.Factor(60, 1000, seed: 1, nu: 5)));
        Array.ForEach(drawn, row => new StudentTKernel(5).FromNormal(row, row));
        var book = Markets.Book(drawn, i => i < 30 ? 1 : -1);
        Assert.Equal(2.606, -book.Quantile(0.01) / book.StandardDeviation(), 0.1);
    }
}
