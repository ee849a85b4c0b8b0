using StreamRisk.Models.Copulas;
using StreamRisk.Models.Specification;

namespace StreamRisk.Models.Vines;

/// <summary>Fits one vine to a sample, tree by tree.</summary>
/// <param name="keepWeak">Whether an edge that BIC would call independent is Gaussian instead.</param>
internal sealed class TreeFitter(Sample sample, bool keepWeak, bool gas, ParallelOptions parallel)
{
    private readonly Slots slots = new(sample.Rows.Length + 1);
    private readonly List<Edge> edges = [];
    private readonly List<double> thetas = [];
    private double logLikelihood;

    // The window's scores in each slot that the next tree may use.
    private Dictionary<int, float[]> scores = sample.Members.ToDictionary(symbol => symbol, symbol => sample.Rows[symbol]!);

    /// <param name="kept">Edges over the same members, whose trees are used again.</param>
    public VineState Regular(VineStructure structure, Edge[]? kept)
    {
        var keptTrees = kept?.ToLookup(edge => edge.Tree, edge => new Link(edge.First, edge.Second));
        for (var tree = 1; tree < sample.Members.Length; tree++)
        {
            Add(tree, keptTrees is null ? Select(structure, Allowed(tree)) : [.. keptTrees[tree]]);
        }

        return Result(structure, null, null, logLikelihood);
    }

    /// <summary>One tree rooted on the market factor, and one t copula for all that it leaves.</summary>
    public VineState OnFactor()
    {
        var root = sample.Rows.Length;
        var (factor, factorScores, variance) = MarketFactor.Of(sample, gas);
        scores[root] = factorScores;
        Add(1, [.. sample.Members.Select(symbol => new Link(new End(symbol, symbol), new End(root, root)))]);
        var remainder = Remainder.Fit(sample.Members, [.. edges.Select((_, edge) => scores[slots.Output(edge, Side.First)])]);
        return Result(VineStructure.Factor, factor, remainder, null) with { FactorVariance = variance };
    }

    private VineState Result(VineStructure structure, MarketFactor? factor, Remainder? remainder, double? total) =>
        new(new VineModel(sample.Rows.Length, structure, [.. edges], sample.Twins, factor, remainder, sample.Bars, total, DispersionRatio: 1), [.. thetas]);

    /// <summary>Any two variables in the first tree. Above it, two edges that share a node, each giving its variable that is not in that node.</summary>
    private Link[] Allowed(int tree)
    {
        var count = sample.Members.Length - tree + 1;
        var groups = tree == 1
            ? sample.Members.GroupBy(_ => 0, symbol => new End(symbol, symbol))
            : from index in Enumerable.Range(edges.Count - count, count)
              from side in Enum.GetValues<Side>()
              group new End(edges[index].On(side).Variable, slots.Output(index, side)) by slots.Node(edges[index].On(side.Opposite()).Slot);
        return [.. groups.SelectMany(ends => ends.SelectMany((first, i) => ends.Skip(i + 1).Select(second => new Link(first, second))))];
    }

    private Link[] Select(VineStructure structure, Link[] links)
    {
        var used = links.Select(link => link.First.Slot).Union(links.Select(link => link.Second.Slot)).ToArray();
        var rankings = used.Zip(InParallel(used, slot => new Ranking(scores[slot]))).ToDictionary();
        var weights = InParallel(links, link => Math.Abs(rankings[link.First.Slot].Tau(rankings[link.Second.Slot])));
        return TreeShapes.Choose(structure, links, weights, slots);
    }

    private void Add(int tree, Link[] links)
    {
        var fits = InParallel(links, link => Fit(tree, link));
        scores = [];
        foreach (var (link, fit) in links.Zip(fits))
        {
            scores[slots.Output(edges.Count, Side.First)] = fit.FirstGivenSecond;
            scores[slots.Output(edges.Count, Side.Second)] = fit.SecondGivenFirst;
            edges.Add(new Edge(tree, link.First, link.Second, fit.Copula, fit.Gas));
            logLikelihood += fit.LogLikelihood;
        }

        thetas.AddRange(fits.Where(fit => fit.Gas is not null).Select(fit => fit.NextTheta));
    }

    private FittedEdge Fit(int tree, Link link)
    {
        var first = scores[link.First.Slot];
        var second = scores[link.Second.Slot];
        return tree == 1
            ? FittedEdge.SelectOn(sample.SharedBars(link.First.Variable, link.Second.Variable), first, second, keepWeak, gas)
            : FittedEdge.Select(first, second, keepWeak, gas: false);
    }

    private TResult[] InParallel<T, TResult>(T[] items, Func<T, TResult> work)
    {
        var results = new TResult[items.Length];
        Parallel.For(0, items.Length, parallel, i => results[i] = work(items[i]));
        return results;
    }
}
