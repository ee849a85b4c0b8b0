using StreamRisk.Models.Specification;

namespace StreamRisk.Models.Vines;

/// <summary>Two conditional distributions that an edge may join.</summary>
internal readonly record struct Link(End First, End Second);

/// <summary>Chooses one tree of a vine from the links that the tree below allows, by their weights |τ|.</summary>
internal static class TreeShapes
{
    public static Link[] Choose(VineStructure structure, Link[] links, double[] weights, Slots slots) => structure switch
    {
        VineStructure.CVine => Star(links, weights, slots),
        VineStructure.DVine => Heaviest(links, weights, slots, mostNeighbours: 2),
        _ => Heaviest(links, weights, slots, mostNeighbours: int.MaxValue),
    };

    /// <summary>Kruskal's maximum spanning tree, which gives Dissmann's R-vine. Held to two neighbours, it is the greedy path of a D-vine.</summary>
    private static Link[] Heaviest(Link[] links, double[] weights, Slots slots, int mostNeighbours)
    {
        var (parents, neighbours, chosen) = (new Dictionary<int, int>(), new Dictionary<int, int>(), new List<Link>());
        foreach (var link in Enumerable.Range(0, links.Length).OrderByDescending(i => weights[i]).Select(i => links[i]))
        {
            int a = slots.Node(link.First.Slot), b = slots.Node(link.Second.Slot);
            if (Root(a) != Root(b) && Math.Max(neighbours.GetValueOrDefault(a), neighbours.GetValueOrDefault(b)) < mostNeighbours)
            {
                parents[Root(a)] = Root(b);
                (neighbours[a], neighbours[b]) = (neighbours.GetValueOrDefault(a) + 1, neighbours.GetValueOrDefault(b) + 1);
                chosen.Add(link);
            }
        }

        return [.. chosen];

        int Root(int node) => parents.TryGetValue(node, out var parent) ? parents[node] = Root(parent) : node;
    }

    /// <summary>All the links of the node whose links weigh most.</summary>
    private static Link[] Star(Link[] links, double[] weights, Slots slots) =>
    [
        .. Enumerable.Range(0, links.Length)
            .SelectMany(i => new[] { links[i].First, links[i].Second }, (i, end) => (Node: slots.Node(end.Slot), Index: i))
            .GroupBy(touch => touch.Node, touch => touch.Index)
            .MaxBy(node => node.Sum(i => weights[i]))!
            .Select(i => links[i]),
    ];
}
