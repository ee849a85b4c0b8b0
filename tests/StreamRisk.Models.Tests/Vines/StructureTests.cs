using System.Text.Json;
using CsCheck;
using StreamRisk.Models.Specification;
using StreamRisk.Models.Vines;
using StreamRisk.Numerics.Distributions;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Tests.Support;

namespace StreamRisk.Models.Tests.Vines;

public class StructureTests
{
    private static readonly Lazy<double[][]> KnownSample = new(() => KnownVine.ExactDraw(Sobol.NormalScores(4, 4096, seed: 2)));

    [Fact]
    public void A_fit_finds_the_trees_families_and_parameters_of_a_known_vine()
    {
        var expected = Markets.Card(KnownVine.Create()).Trees.SelectMany(tree => tree.Edges);
        var found = Markets.Card(Markets.Fit(KnownSample.Value, VineStructure.RVine)).Trees.SelectMany(tree => tree.Edges).ToDictionary(Label);
        Assert.All(expected, edge =>
        {
            Assert.Equal(edge.Family, found[Label(edge)].Family);
            Assert.Equal(edge.Tau, found[Label(edge)].Tau, 0.01);
        });
    }

    [Fact]
    public void Draws_from_a_fit_give_back_its_taus_and_tail_dependence()
    {
        const int Count = 1 << 19, InTail = Count / 1000;
        var vine = Markets.Fit(KnownSample.Value);
        var (rows, cut) = (Markets.Draw(vine, Count), Normal.Quantile(0.001));
        Assert.All(Markets.Card(vine).Trees[0].Edges, edge =>
        {
            var (a, b) = (rows[edge.A[1] - '0'], rows[edge.B[1] - '0']);
            Assert.Equal(edge.Tau, new Ranking(a).Tau(new Ranking(b)), 0.002);
            Assert.Equal(edge.LowerTail, (double)a.Zip(b).Count(pair => Math.Max(pair.First, pair.Second) < cut) / InTail, 0.05);

            // An upper tail that is independent in the limit still has some dependence at this depth.
            Assert.Equal(edge.UpperTail, (double)a.Zip(b).Count(pair => Math.Min(pair.First, pair.Second) > -cut) / InTail, edge.UpperTail > 0 ? 0.05 : 0.15);
        });
    }

    [Fact]
    public void Any_structure_joins_each_pair_once_and_gives_back_its_correlation() =>
        Gen.Select(Gen.Int[2, 7], Gen.Enum<VineStructure>().Where(structure => structure != VineStructure.Factor), Gen.ULong).ForAll(
            (symbols, structure, seed) =>
            {
                var rng = new Rng(seed);
                var noise = Array.ConvertAll(Markets.Noise(symbols + 2, 1500, rng), row => Array.ConvertAll(row, x => (float)x));
                var rows = Enumerable.Range(0, symbols).Select(_ => Markets.Book(noise, _ => rng.NextNormal())).ToArray();
                var vine = Markets.Fit(rows, structure);
                var edges = Markets.Card(vine).Trees.SelectMany(tree => tree.Edges).ToList();
                Assert.Equal(symbols * (symbols - 1) / 2, edges.Select(edge => Label(edge with { Given = [] })).Distinct().Count());
                var (drawn, observed) = (Markets.Draw(vine, 4096), Markets.NormalScores(rows));
                Assert.All(Enumerable.Range(0, symbols).SelectMany(i => Enumerable.Range(0, i), (i, j) => (i, j)), pair =>
                    Assert.Equal(Markets.Correlation(observed[pair.i], observed[pair.j]), Markets.Correlation(drawn[pair.i], drawn[pair.j]), 0.075));
            },
            cases: 16);

    [Fact]
    public void The_first_tree_of_a_d_vine_is_a_path() =>
        Assert.Equal([1, 1, 2, 2, 2, 2], Degrees(Markets.Card(Markets.Fit(Markets.Factor(6, 400, seed: 1), VineStructure.DVine)).Trees[0]));

    [Fact]
    public void Each_tree_of_a_c_vine_is_a_star() => Assert.All(
        Markets.Card(Markets.Fit(Markets.Factor(6, 400, seed: 1), VineStructure.CVine)).Trees,
        tree => Assert.Equal([.. Enumerable.Repeat(1, 6 - tree.Tree), 6 - tree.Tree], Degrees(tree)));

    [Fact]
    public void A_refit_keeps_the_trees_only_when_asked()
    {
        var (first, later) = (Markets.Fit(Markets.Factor(6, 300, seed: 1)), Markets.Factor(6, 300, seed: 2).Reverse().ToArray());
        Assert.Equal(Labels(first), Labels(Markets.Fit(later, keep: first)));
        Assert.NotEqual(Labels(first), Labels(Markets.Fit(later)));
    }

    [Fact]
    public void Kept_trees_give_way_when_a_symbol_joins()
    {
        var rows = Markets.Factor(5, 300, seed: 1);
        var without = Markets.Fit([.. rows[..4], [.. rows[4].Select(_ => double.NaN)]]);
        Assert.Equal(Labels(Markets.Fit(rows)), Labels(Markets.Fit(rows, keep: without)));
    }

    [Theory]
    [InlineData(6)]
    [InlineData(20)]
    public void A_fit_is_the_same_on_any_number_of_threads(int symbols)
    {
        var rows = Markets.Factor(symbols, 300, seed: 1, nu: 5);
        var threaded = Vine.Fit(rows, new VineOptions(VineStructure.Auto, Gas: true), new ParallelOptions { MaxDegreeOfParallelism = 4 }).Vine!;
        Assert.Equal(JsonSerializer.Serialize(Markets.Fit(rows, gas: true).Save()), JsonSerializer.Serialize(threaded.Save()));
    }

    private static string Label(EdgeCard edge) => $"{string.Join(',', new[] { edge.A, edge.B }.Order())}|{string.Join(',', edge.Given)}";

    private static List<string> Labels(Vine vine) => [.. Markets.Card(vine).Trees.SelectMany(tree => tree.Edges).Select(Label).Order()];

    private static List<int> Degrees(TreeCard tree) =>
        [.. tree.Edges.SelectMany(edge => new[] { edge.A, edge.B }).CountBy(name => name).Select(count => count.Value).Order()];
}
