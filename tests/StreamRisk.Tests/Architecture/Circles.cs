namespace StreamRisk.Tests.Architecture;

/// <summary>Finds circles of use between groups of types, such as folders or projects.</summary>
internal static class Circles
{
    private sealed record Edge(string From, string To, string Example);

    /// <summary>A shortest circle, with a pair of types for each of its edges. Null when there is none.</summary>
    public static string? Find(IReadOnlyCollection<Type> types, Func<Type, string> groupOf)
    {
        var known = types.ToHashSet();
        var uses = from type in types
                   let user = TypeUses.Outermost(type)
                   from used in TypeUses.Of(type)
                   where known.Contains(used) && groupOf(user) != groupOf(used)
                   select new Edge(groupOf(user), groupOf(used), $"{user.Name} uses {used.Name}");
        var edges = uses.DistinctBy(edge => (edge.From, edge.To)).ToLookup(edge => edge.From);
        var circle = edges.Select(group => group.Key).Order(StringComparer.Ordinal)
            .Select(start => WayBack(start, edges)).OfType<Edge[]>().MinBy(way => way.Length);
        return circle is null ? null : string.Join('\n', circle.Select(edge => $"{edge.From} -> {edge.To}: {edge.Example}"));
    }

    private static Edge[]? WayBack(string start, ILookup<string, Edge> edges)
    {
        HashSet<string> reached = [];
        Queue<Edge[]> ways = new(edges[start].Select(edge => new[] { edge }));
        while (ways.TryDequeue(out var way))
        {
            var end = way[^1].To;
            if (end == start)
            {
                return way;
            }

            if (reached.Add(end))
            {
                foreach (var edge in edges[end])
                {
                    ways.Enqueue([.. way, edge]);
                }
            }
        }

        return null;
    }
}
