using StreamRisk.Contracts;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Specification;
using StreamRisk.Numerics.Sampling;
using static StreamRisk.Engine.Tests.Desk;
using static StreamRisk.Engine.Tests.Timeline;

namespace StreamRisk.Engine.Tests.Forecasts;

public class StressBoundsTests
{
    private static readonly DateTime Noon = Utc("2024-05-10 12:00");
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);
    private static readonly StressTest Depeg = new("depeg", new Dictionary<string, double> { ["PEG"] = -0.05 }, Conditional: true);
    private static readonly UniverseSettings Pegged = Minutes("PEG COIN", Book("b", ("PEG", 1_000_000), ("COIN", 100_000)) with { Rebalanced = true }) with { Stresses = [Depeg] };

    [Theory]
    [InlineData(nameof(ModelKind.GasVine))]
    [InlineData(nameof(ModelKind.Dcc))]
    [InlineData(nameof(ModelKind.Ewma))]
    [InlineData(nameof(ModelKind.Hs))]
    public void A_broken_peg_costs_its_own_fall_and_leaves_an_unrelated_symbol_about_alone(string model)
    {
        var result = Begin(Enum.Parse<ModelKind>(model)).Last("b").Stresses![0];

        // One ordinary bar of the coin is 2,000.
        Assert.Equal(-50_000, result.Pnl!.Value, 2000.0);
        Assert.InRange(result.Pnl.Value, result.PnlRange![0], result.PnlRange[1]);
    }

    [Fact]
    public void A_close_a_thousand_times_too_high_leaves_every_stress_within_what_the_book_can_make_or_lose()
    {
        var timeline = Begin(ModelKind.GasVine).Close(Noon + Minute, 1, 100_000).Close(Noon + 2 * Minute, 1, 100).Close(Noon + 3 * Minute, 1.0001, 101);
        Assert.Equal(4, timeline.Desk.Forecasts.Count);
        Assert.All(timeline.Desk.Forecasts, forecast => Assert.InRange(forecast.Stresses![0].Pnl!.Value, -150_000, 850_000));
    }

    [Fact]
    public void A_stress_says_what_it_leaves_out_and_is_unknown_if_that_is_everything()
    {
        var settings = Minutes("A NEW", Book("new", ("NEW", 500)), Book("both", ("A", 10), ("NEW", 500)));
        var universe = new Timeline(settings).Close(Noon, 100, None).Desk.Universe;
        StressResult Halve(string book) =>
            universe.Inquiries.Stress(new("halve", new Dictionary<string, double> { ["A"] = -0.5, ["NEW"] = -0.5 }), universe.Books.Find(book)!);

        Assert.Null(Halve("new").Pnl);
        Assert.Equal(-500, Halve("both").Pnl!.Value, 1e-9);
        Assert.All([Halve("new"), Halve("both")], result => Assert.Equal((true, "NEW"), (result.Incomplete, result.MissingSymbols!.Single())));
    }

    private static Timeline Begin(ModelKind kind)
    {
        var random = new Rng(2);
        double[] prices = [1, 100];
        double[] Next() => prices = [prices[0] * Math.Exp(0.0002 * random.NextNormal()), prices[1] * Math.Exp(0.02 * random.NextNormal())];
        var path = Enumerable.Range(0, 400).Select(_ => Next()).ToList();
        return new Timeline(Pegged with { Model = new() { Kind = kind, Estimation = Estimation.Mle, Scenarios = 1024 } })
            .History(Through(Noon, 400, Minute), left => [path[left][0], path[left][1]]);
    }
}
