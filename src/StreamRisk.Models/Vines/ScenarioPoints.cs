using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Vines;

/// <summary>The independent normal scores from which a vine draws. They never change, and sets of different seeds are independent.</summary>
internal sealed class ScenarioPoints(int symbols, int count, ulong seed)
{
    private readonly float[][] rows = Sobol.NormalScores(Dimensions(symbols), count, seed);

    public int Symbols => symbols;

    public int Count => count;

    public ulong Seed => seed;

    /// <summary>For the common scale of a t copula.</summary>
    public float[] Scale => rows[0];

    /// <summary>One for each symbol, the market factor and the common scale.</summary>
    public static int Dimensions(int symbols) => symbols + 2;

    /// <summary>A row for each variable. Those drawn first get the first dimensions, which are the most even.</summary>
    public float[][] For(DrawColumn[] order) => [.. order.Index().OrderBy(item => item.Item.Variable).Select(item => rows[item.Index + 1])];
}
