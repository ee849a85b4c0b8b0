using StreamRisk.Models.Copulas;

namespace StreamRisk.Models.Vines;

/// <summary>One edge of the variable being drawn. The other members are slots, with those that an independent edge leaves equal merged.</summary>
/// <param name="Own">The variable given the edge's conditioning set, and <paramref name="OwnOut"/> given the other variable as well.</param>
/// <param name="OtherOut">Null when no edge reads it.</param>
internal readonly record struct Step(int Edge, Side Side, int Own, int Other, int OwnOut, int? OtherOut);

/// <summary>A variable and its dependent edges to the variables before it, from the first tree up.</summary>
internal sealed record DrawColumn(int Variable, Step[] Steps)
{
    /// <summary>The slot of the variable given all those before it.</summary>
    public int Top => Steps.Length == 0 ? Variable : Steps[^1].OwnOut;
}

/// <summary>Finds an order in which each variable can be drawn given those before it.</summary>
internal static class DrawOrder
{
    /// <summary>Each variable once, with the <paramref name="early"/> ones as early as the trees allow. Any one symbol of an R-vine can be first.</summary>
    public static DrawColumn[] Of(VineModel model, int[] early)
    {
        var (edges, slots) = (model.Edges, model.Slots());
        var merged = Merge(edges, slots);
        var read = edges.Where(edge => !edge.IsIndependent()).SelectMany(edge => new[] { merged[edge.First.Slot], merged[edge.Second.Slot] }).ToHashSet();
        var (columns, taken) = (new List<DrawColumn>(), new bool[edges.Length]);

        // Either variable of the highest edge that is left can be drawn last, and taking its edges away leaves a smaller vine.
        for (var top = edges.Length - 1; top >= 0; top--)
        {
            if (!taken[top])
            {
                var side = model.Factor is null && early.Contains(edges[top].First.Variable) ? Side.Second : Side.First;
                columns.Add(Take(top, side));
            }
        }

        columns.Reverse();
        var drawn = columns.Select(column => column.Variable).ToHashSet();
        var root = edges.SelectMany(edge => new[] { edge.First.Variable, edge.Second.Variable }).Except(drawn).ToArray();
        var loose = Enumerable.Range(0, slots.Variables).Except(drawn).Except(root);
        var middle = model.Factor is null ? columns : [.. columns.OrderByDescending(column => early.Contains(column.Variable))];
        return [.. root.Select(Alone), .. middle, .. loose.Select(Alone)];

        DrawColumn Take(int top, Side topSide)
        {
            var steps = new Stack<Step>();
            for ((int Edge, Side Side)? at = (top, topSide); at is var (index, side); at = slots.Source(edges[index].On(side).Slot))
            {
                taken[index] = true;
                if (!edges[index].IsIndependent())
                {
                    var otherOut = slots.Output(index, side.Opposite());
                    var (own, other) = (merged[edges[index].On(side).Slot], merged[edges[index].On(side.Opposite()).Slot]);
                    steps.Push(new Step(index, side, own, other, slots.Output(index, side), read.Contains(otherOut) ? otherOut : null));
                }
            }

            return new DrawColumn(edges[top].On(topSide).Variable, [.. steps]);
        }
    }

    private static DrawColumn Alone(int variable) => new(variable, []);

    private static int[] Merge(Edge[] edges, Slots slots)
    {
        var merged = Enumerable.Range(0, slots.Count(edges.Length)).ToArray();
        foreach (var (index, edge) in edges.Index().Where(item => item.Item.IsIndependent()))
        {
            merged[slots.Output(index, Side.First)] = merged[edge.First.Slot];
            merged[slots.Output(index, Side.Second)] = merged[edge.Second.Slot];
        }

        return merged;
    }
}
