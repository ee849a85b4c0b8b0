using StreamRisk.Models.Rolling;
using StreamRisk.Models.Vines;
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
        output.WriteLine($"{name} {vine.Model.Structure} gas={gas}: long {Ratio(_ => 1):0.000} (own {vine.Model.DispersionRatio:0.000}), long-short {longShort.Min():0.000} to {longShort.Max():0.000}, sectors {sectors:0.000}");

        Assert.InRange(Ratio(_ => 1), 0.97, 1.03);
        Assert.InRange(longShort.Average(), 0.97, 1.03);
        Assert.All(longShort.Append(sectors), ratio => Assert.InRange(ratio, 0.93, 1.07));

        double Ratio(Func<int, double> weight) => Markets.Spread(drawn, weight) / Markets.Spread(observed, weight);
    }
}
