using StreamRisk.Models.Copulas;
using StreamRisk.Models.Specification;
using StreamRisk.Models.Tests.Copulas;
using StreamRisk.Models.Vines;
using StreamRisk.Numerics.Distributions;

namespace StreamRisk.Models.Tests.Vines;

/// <summary>The D-vine 0–1–2–3 with every family in it, and its draws worked by the exact formulas.</summary>
internal static class KnownVine
{
    public static PairSpec[] Copulas { get; } =
    [
        new("student", 0, [0.75, 4]), new("clayton", 0, [2]), new("gumbel", 180, [2.2]),
        new("frank", 0, [1.5]), new("gumbel", 90, [1.15]),
        new("gaussian", 0, [0.2]),
    ];

    public static Vine Create()
    {
        var slots = new Slots(5);
        Edge[] edges =
        [
            new(1, new(1, 1), new(0, 0), Copulas[0], null),
            new(1, new(2, 2), new(1, 1), Copulas[1], null),
            new(1, new(3, 3), new(2, 2), Copulas[2], null),
            new(2, new(2, slots.Output(1, Side.First)), new(0, slots.Output(0, Side.Second)), Copulas[3], null),
            new(2, new(3, slots.Output(2, Side.First)), new(1, slots.Output(1, Side.Second)), Copulas[4], null),
            new(3, new(3, slots.Output(4, Side.First)), new(0, slots.Output(3, Side.Second)), Copulas[5], null),
        ];
        return Vine.Restore(new VineState(new VineModel(4, VineStructure.DVine, edges, [], null, null, 0, null, 1), []));
    }

    /// <summary>Uniforms by symbol, from independent normal scores by symbol.</summary>
    public static double[][] ExactDraw(float[][] independent)
    {
        var c = Array.ConvertAll(Copulas, spec => new ExactPair(spec));
        var draws = Enumerable.Range(0, independent[0].Length).Select(s =>
        {
            var w = Array.ConvertAll(independent, row => Normal.Cdf(row[s]));
            var u1 = c[0].HInverse(Side.First, w[1], w[0]);
            var u0Given1 = c[0].H(Side.Second, w[0], u1);
            var u2Given1 = c[3].HInverse(Side.First, w[2], u0Given1);
            var u2 = c[1].HInverse(Side.First, u2Given1, u1);
            var u3Given12 = c[5].HInverse(Side.First, w[3], c[3].H(Side.Second, u0Given1, u2Given1));
            var u3Given2 = c[4].HInverse(Side.First, u3Given12, c[1].H(Side.Second, u1, u2));
            return new[] { w[0], u1, u2, c[2].HInverse(Side.First, u3Given2, u2) };
        }).ToArray();
        return [.. Enumerable.Range(0, 4).Select(symbol => Array.ConvertAll(draws, draw => draw[symbol]))];
    }
}
