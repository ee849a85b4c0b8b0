using System.Text.Json.Nodes;
using StreamRisk.Models.Specification;
using StreamRisk.Models.Vines;
using StreamRisk.Tests.Support;

namespace StreamRisk.Models.Tests.Vines;

/// <summary>Against vinecopulib's fits to the last 1,000 days of the ETFs and the Dow 30.</summary>
public class VineReferenceTests(ITestOutputHelper output)
{
    private static readonly Dictionary<string, Lazy<VineCard>> Cards = new()
    {
        ["etf5"] = new(() => RVine(Markets.Etfs(), 5)),
        ["etf12"] = new(() => RVine(Markets.Etfs(), 12)),
        ["dow30"] = new(() => RVine(Markets.Dow(), 30)),
        ["etf5-d-vine-in-column-order"] = new(DVineInColumnOrder),
    };

    public static TheoryData<string> Names => [.. Cards.Keys];

    [Theory, MemberData(nameof(Names))]
    public void The_first_tree_has_the_same_edges_families_and_parameters(string name)
    {
        var edges = Cards[name].Value.Trees[0].Edges;
        var expected = Reference(name)["tree1"]!.AsArray();
        Assert.Equal(expected.Count, edges.Count);
        Assert.All(expected, peer =>
        {
            var edge = Assert.Single(edges, edge => new HashSet<string> { edge.A, edge.B }.SetEquals([(string)peer!["a"]!, (string)peer["b"]!]));
            Assert.Equal(((string)peer!["family"]!, (int)peer["rotation"]!), (edge.Family, edge.Rotation));
            Assert.All(edge.Parameters.Zip(peer["parameters"]!.AsArray()), pair =>
                Assert.Equal(1, pair.First.Value / (double)pair.Second!, pair.First.Key == "nu" ? 0.01 : 0.002));
        });
    }

    [Theory, MemberData(nameof(Names))]
    public void The_bic_is_within_half_a_percent(string name)
    {
        output.WriteLine($"BIC {Cards[name].Value.Bic:0.0} against {(double)Reference(name)["bic"]!:0.0}; dispersion {Cards[name].Value.DispersionRatio:0.000}");
        Assert.Equal(1, Cards[name].Value.Bic!.Value / (double)Reference(name)["bic"]!, 0.005);
    }

    private static JsonNode Reference(string name) => JsonNode.Parse(File.ReadAllText(Repository.Shared("reference/vines.json")))!["fits"]![name]!;

    private static VineCard RVine((string[] Names, double[][] Rows) data, int symbols) =>
        Markets.Fit(data.Rows[..symbols], VineStructure.RVine).Card(data.Names[..symbols]);

    /// <summary>Takes its trees from a chain, in which each symbol is the one before it plus noise.</summary>
    private static VineCard DVineInColumnOrder()
    {
        var chain = Markets.Noise(5, 500, new(1));
        for (var i = 1; i < chain.Length; i++)
        {
            chain[i] = [.. chain[i].Zip(chain[i - 1], (own, before) => own + before)];
        }

        var (names, rows) = Markets.Etfs();
        return Markets.Fit(rows[..5], VineStructure.DVine, keep: Markets.Fit(chain, VineStructure.DVine)).Card(names[..5]);
    }
}
