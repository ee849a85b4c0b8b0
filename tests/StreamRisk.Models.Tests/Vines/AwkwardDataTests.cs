using System.Text.Json;
using CsCheck;
using MathNet.Numerics.Statistics;
using StreamRisk.Models.Specification;
using StreamRisk.Models.Vines;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Tests.Support;

namespace StreamRisk.Models.Tests.Vines;

public class AwkwardDataTests(ITestOutputHelper output)
{
    // An R-vine, and the factor form.
    public static TheoryData<int> Sizes => [5, 30];

    [Fact]
    public void A_single_symbol_is_standard_normal() =>
        Assert.Equal(1, Markets.Draw(Markets.Fit(Markets.Factor(1, 100, seed: 1), gas: true))[0].StandardDeviation(), 1e-3);

    [Theory, MemberData(nameof(Sizes))]
    public void Identical_and_opposite_columns_cancel_exactly(int symbols)
    {
        var rows = Markets.Factor(symbols, 300, seed: 1);
        rows[0] = Array.ConvertAll(rows[0], Math.Round);
        var drawn = Markets.Draw(Markets.Fit([.. rows, rows[0], [.. rows[1].Select(x => -x)]], gas: true), 1024);
        Assert.Equal(drawn[0], drawn[^2]);
        Assert.Equal(drawn[1], drawn[^1].Select(score => -score));
    }

    [Theory]
    [InlineData(5, false)]
    [InlineData(30, false)]
    [InlineData(30, true)]
    public void Close_pairs_keep_their_small_spreads(int symbols, bool gas)
    {
        double[] distances = [0.02, 0.05, 0.08, 0.15, 0.3];
        var rows = Markets.Factor(symbols, 1000, seed: 1, nu: 6);
        rows = [.. rows, .. Markets.Noise(5, 1000, new Rng(2)).Select((noise, i) => noise.Zip(rows[i], (e, x) => x + distances[i] * e).ToArray())];
        var (drawn, observed) = (Markets.Draw(Markets.Fit(rows, gas: gas)), Markets.NormalScores(rows));
        var ratios = distances.Select((_, pair) =>
            Markets.Spread(drawn, i => Hedge(i, pair, symbols + pair)) / Markets.Spread(observed, i => Hedge(i, pair, symbols + pair))).ToList();
        output.WriteLine(string.Join(' ', ratios.Select(ratio => $"{ratio:0.000}")));
        Assert.All(ratios, ratio => Assert.InRange(ratio, 0.9, 1.1));
    }

    [Theory, MemberData(nameof(Sizes))]
    public void Constant_and_unobserved_columns_are_independent_and_named(int symbols)
    {
        var vine = Markets.Fit([new double[300], [.. Enumerable.Repeat(double.NaN, 300)], .. Markets.Factor(symbols, 300, seed: 1)]);
        var drawn = Markets.Draw(vine);
        Assert.Equal(["S0", "S1"], Markets.Card(vine).Unjoined);
        Assert.All(drawn[2..], row => Assert.Equal(0, Math.Abs(Markets.Correlation(row, drawn[0])) + Math.Abs(Markets.Correlation(row, drawn[1])), 0.02));
    }

    [Theory, MemberData(nameof(Sizes))]
    public void Half_of_all_values_tied_leaves_the_spread_of_a_long_book(int symbols)
    {
        var rows = Markets.Factor(symbols, 1000, seed: 1);
        var tied = Array.ConvertAll(rows, row => Array.ConvertAll(row, x => Math.Abs(x) < 0.67 ? 0 : x));
        Assert.InRange(Markets.Spread(Markets.Draw(Markets.Fit(tied)), _ => 1) / Markets.Spread(Markets.NormalScores(rows), _ => 1), 0.9, 1.03);
    }

    [Theory]
    [InlineData(8, 4000)]
    [InlineData(100, 1000)]
    public void Late_starts_and_gaps_leave_books_their_spread(int symbols, int bars)
    {
        var (rows, rng) = (Markets.Factor(symbols, bars, seed: 1), new Rng(2));
        var gapped =
            rows.Select((row, i) => row.Select((x, t) => (i % 2 == 0 && t < 0.7 * bars) || rng.NextDouble() < 0.1 ? double.NaN : x).ToArray()).ToArray();
        var drawn = Markets.Draw(Markets.Fit(gapped));

        // On as few as 270 bars one book's spread has a sampling error of 4%, so the sectors' hedges are averaged.
        var sectors = Enumerable.Range(0, 3).Average(k => Ratio(i => Hedge(i % Markets.Sectors, 2 * k, 2 * k + 2)));
        double[] ratios = [Ratio(_ => 1), Ratio(i => 1 - i % 2), Ratio(i => i % 2 - 0.5), sectors];
        output.WriteLine(string.Join(' ', ratios.Select(ratio => $"{ratio:0.000}")));
        Assert.All(ratios, ratio => Assert.InRange(ratio, 0.9, 1.1));

        double Ratio(Func<int, double> book) => Markets.Spread(drawn, book) / TrueSpread(symbols, book);
    }

    [Fact]
    public void A_close_pair_stays_close_when_one_of_them_starts_late()
    {
        var rows = Markets.Factor(4, 1000, seed: 1);
        var late = Markets.Noise(1, 1000, new Rng(2))[0].Select((e, t) => t < 600 ? double.NaN : rows[0][t] + 0.2 * e).ToArray();
        rows[0] = [.. rows[0].Select((x, t) => t % 20 == 0 ? double.NaN : x)];
        var drawn = Markets.Draw(Markets.Fit([.. rows, late]));
        Assert.Equal(1 / Math.Sqrt(1.04), Markets.Correlation(drawn[0], drawn[4]), 0.005);
    }

    [Fact]
    public void Any_mix_of_awkward_columns_gives_finite_draws_or_a_reason() =>
        Gen.Select(Gen.Int[0, 8].Array[1, 14], Gen.Int[0, 150], Gen.Enum<VineStructure>(), Gen.Bool, Gen.ULong).ForAll(
            (kinds, bars, structure, gas, seed) =>
            {
                var rows = Markets.Factor(kinds.Length + 2, bars, seed, nu: 3);
                var awkward = kinds.Select((kind, i) => rows[i + 2].Select((x, t) => kind switch
                {
                    0 => rows[0][t],
                    1 => -rows[0][t] + 0.05 * x,
                    2 => rows[0][t] + rows[1][t],
                    3 => rows[1][t],
                    4 => t == 3 ? 1 : 0,
                    5 => t < bars / 2 ? x : double.NaN,
                    6 => t < bars / 2 ? double.NaN : x,
                    7 => Math.Abs(rows[0][t]),
                    _ => x,
                }).ToArray()).ToArray();
                var fit = Vine.Fit(awkward, new VineOptions(structure, gas), Markets.OneCore);
                Assert.NotEqual(fit.Vine is null, fit.Reason is null);
                if (fit.Vine is { } vine)
                {
                    vine.Advance([.. kinds.Select(kind => kind % 3 / 2.0)]);
                    var drawn = Markets.Draw(vine, 100).Concat(Markets.Draw(vine, 100, new() { [0] = -3, [kinds.Length / 2] = 1 }));
                    Assert.All(drawn.SelectMany(row => row), score => Assert.True(float.IsFinite(score)));
                    Assert.NotEmpty(JsonSerializer.Serialize((object[])[Markets.Card(vine), vine.Save()]));
                }
            },
            cases: 40);

    private static double Hedge(int symbol, int bought, int sold) => symbol == bought ? 1 : symbol == sold ? -1 : 0;

    private static double TrueSpread(int symbols, Func<int, double> weight) =>
        Math.Sqrt(Enumerable.Range(0, symbols).Sum(i => Enumerable.Range(0, symbols).Sum(j => weight(i) * weight(j) * Markets.FactorCorrelation(i, j))));
}
