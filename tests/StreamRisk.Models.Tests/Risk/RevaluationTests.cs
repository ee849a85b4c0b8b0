using CsCheck;
using MathNet.Numerics.Statistics;
using StreamRisk.Models.Risk;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Tests.Support;

namespace StreamRisk.Models.Tests.Risk;

public class RevaluationTests
{
    [Fact]
    public void Five_equally_likely_losses_have_the_weighted_es_and_the_type_7_var()
    {
        var tail = Loaded([[0, -1, -2, -3, -4]], [Confidence.Of(0.75)]).Measure([0], [1]).Tails[0];
        Assert.Equal(3, tail.Var, 1e-12);
        Assert.Equal(3.8, tail.Es, 1e-12);
    }

    [Fact]
    public void With_no_scenario_beyond_the_var_the_es_is_the_worst_loss() =>
        Assert.Equal(4, Loaded([[0, -1, -4, -4, -2]], [Confidence.Of(0.99)]).Measure([0], [1]).Tails[0].Es, 1e-12);

    [Fact]
    public void Var_and_es_agree_with_a_full_sort() =>
        Gen.Select(Gen.Int[1, 6000], Gen.Int[1, 7], Gen.ULong, Gen.Bool).ForAll((count, symbols, seed, tied) =>
        {
            var (rows, exposures) = Book(count, symbols, seed, tied);
            var risk = Loaded(rows, Confidence.Defaults).Measure([.. Enumerable.Range(0, symbols)], exposures);
            var losses = Enumerable.Range(0, count).Select(s => -rows.Select((row, i) => row[s] * exposures[i]).Sum()).OrderDescending().ToArray();
            foreach (var (confidence, tail) in Confidence.Defaults.Zip(risk.Tails))
            {
                var mass = count * confidence.Tail;
                Assert.Equal(losses.QuantileCustom(confidence.Level, QuantileDefinition.R7), tail.Var, 1e-4);
                Assert.Equal(losses.Select((loss, rank) => loss * Math.Clamp(mass - rank, 0, 1)).Sum() / mass, tail.Es, 1e-4);
            }
        }, cases: 60);

    [Fact]
    public void Contributions_add_up_to_var_and_es() =>
        Gen.Select(Gen.Int[1, 6000], Gen.Int[1, 7], Gen.ULong, Gen.Bool).ForAll((count, symbols, seed, tied) =>
        {
            var (rows, exposures) = Book(count, symbols, seed, tied);
            var risk = Loaded(rows, Confidence.Defaults).Measure([.. Enumerable.Range(0, symbols)], exposures);
            Assert.Equal(risk.Tails[^1].Var, exposures.Zip(risk.MarginalVar, (a, b) => a * b).Sum(), 1e-11);
            Assert.Equal(risk.Tails[^1].Es, exposures.Zip(risk.MarginalEs, (a, b) => a * b).Sum(), 1e-11);
        }, cases: 60);

    [Fact]
    public void Independent_normal_positions_contribute_in_proportion_to_their_variance()
    {
        var risk = Loaded(Book(200_000, 2, 3, false).Rows, Confidence.Defaults).Measure([0, 1], [3, -4]);
        Assert.Equal(9.0 / 25, 3 * risk.MarginalEs[0] / risk.Tails[^1].Es, 0.015);
        Assert.Equal(9.0 / 25, 3 * risk.MarginalVar[0] / risk.Tails[^1].Var, 0.03);
    }

    [Fact]
    public void Each_legs_marginal_es_is_its_own_mean_loss_in_the_tail_after_every_load()
    {
        int[] held = [19, 0, 9, 8, 17];
        var revaluation = Loaded(Book(1000, 20, 1, false).Rows, [Confidence.Of(0.99)]);
        revaluation.Measure(held, [1, 1, 1, 1, 1]);
        var rows = Book(1000, 20, 2, false).Rows;
        revaluation.Loading(Matrix(rows));

        var tail = Enumerable.Range(0, 1000).OrderBy(s => held.Sum(leg => rows[leg][s])).Take(10).ToArray();
        Assert.All(held.Zip(revaluation.Measure(held, [1, 1, 1, 1, 1]).MarginalEs), leg => Assert.Equal(-tail.Average(s => rows[leg.First][s]), leg.Second, 1e-5));
    }

    [Fact]
    public void Losses_in_falling_order_do_not_mislead_the_sampled_threshold() =>
        Assert.Equal(-81.91, Loaded([[.. Enumerable.Range(0, 8192).Select(i => (float)i)]], [Confidence.Of(0.99)]).Measure([0], [1]).Tails[0].Var, 1e-9);

    [Fact]
    public void A_flat_book_has_no_risk() => Assert.Equal(default, Loaded([[1, -1]], [Confidence.Of(0.99)]).Measure([0], [0]).Tails[0]);

    [Theory]
    [InlineData(1e-7)]
    [InlineData(-1e-5)]
    [InlineData(0.24)]
    [InlineData(-0.26)]
    [InlineData(3)]
    public void Simple_returns_keep_their_digits_at_any_size(double logReturn)
    {
        var values = Enumerable.Repeat((float)logReturn, 67).ToArray();
        RowKernels.ExpM1(values);
        Assert.All(values, value => Assert.Equal(1, value / (Math.Exp(logReturn) - 1), 1e-6));
    }

    private static (float[][] Rows, double[] Exposures) Book(int count, int symbols, ulong seed, bool tied)
    {
        var random = new Rng(seed);
        float Draw() => (float)(tied ? Math.Round(random.NextNormal()) : random.NextNormal());
        return ([.. Enumerable.Range(0, symbols).Select(_ => Enumerable.Range(0, count).Select(_ => Draw()).ToArray())],
            [.. Enumerable.Range(0, symbols).Select(_ => 10 * random.NextNormal())]);
    }

    private static ScenarioMatrix Matrix(float[][] rows)
    {
        var matrix = new ScenarioMatrix(rows.Length, rows[0].Length);
        rows.CopyTo(matrix.Rows, 0);
        return matrix;
    }

    private static Revaluation Loaded(float[][] rows, IReadOnlyList<Confidence> confidences) => new Revaluation(rows.Length, confidences).Loading(Matrix(rows));
}
