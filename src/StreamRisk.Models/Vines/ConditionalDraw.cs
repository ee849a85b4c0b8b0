using StreamRisk.Models.Copulas;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Vines;

/// <summary>Draws from a vine with the scores of some variables fixed.</summary>
internal static class ConditionalDraw
{
    /// <summary>
    /// Where the given variables can all be drawn first, the rest follow exactly. Any others that must come before them are first moved
    /// to their posterior.
    /// </summary>
    public static void Run(VineModel model, PairCopula[] copulas, ScenarioPoints points, Dictionary<int, float> given, float[][] into)
    {
        var columns = DrawOrder.Of(model, [.. given.Keys]);
        var slots = model.Slots().Count(copulas.Length);
        var head = columns[..(Array.FindLastIndex(columns, column => given.ContainsKey(column.Variable) && column.Steps.Length > 0) + 1)];

        // The points are shared, so each row that will be written is a copy.
        var written = head.Select(column => column.Variable).Union(given.Keys).ToHashSet();
        var innovations = points.For(columns).Select((row, variable) => written.Contains(variable) ? [.. row] : row).ToArray();
        var joined = given.Keys.Intersect(model.Remainder?.Members ?? []).Order().ToDictionary(symbol => symbol, symbol => innovations[symbol]);
        var unknowns = head.Where(column => !given.ContainsKey(column.Variable)).Select(column => innovations[column.Variable]).ToArray();
        var headSampler = new Sampler(head, copulas, slots);
        if (unknowns.Length > 0)
        {
            new Tempering(unknowns, LogLikelihood, new Rng(Rng.Derive(points.Seed, 1))).Run();
        }

        if (model.Remainder is { } remainder)
        {
            headSampler.Run(innovations, [], given);
            innovations = [.. points.For(columns).Select((row, variable) => joined.ContainsKey(variable) ? row : innovations[variable])];
            remainder.Join(innovations, points.Scale, joined);
        }

        new Sampler(columns, copulas, slots).Run(innovations, into, given);

        float[] LogLikelihood()
        {
            var logs = new float[points.Count];
            headSampler.Run(innovations, [], given, logs);
            model.Remainder?.AddLogDensity(joined, logs);
            return logs;
        }
    }
}
