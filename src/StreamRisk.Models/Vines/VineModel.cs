using StreamRisk.Models.Copulas;
using StreamRisk.Models.Specification;

namespace StreamRisk.Models.Vines;

/// <summary>All that a fit found, as plain data that is never changed.</summary>
/// <param name="Edges">Tree by tree. A symbol that is on no edge and is no twin is independent of the rest.</param>
/// <param name="LogLikelihood">Null for the factor form, whose factor is made from the data that it explains.</param>
internal sealed record VineModel(
    int Symbols, VineStructure Structure, Edge[] Edges, Twin[] Twins, MarketFactor? Factor, Remainder? Remainder,
    int Observations, double? LogLikelihood, double DispersionRatio)
{
    /// <summary>The variables are the symbols and then the market factor.</summary>
    public Slots Slots() => new(Symbols + 1);

    public int Parameters() => Edges.Sum(edge => edge.Parameters()) + Twins.Length + (Remainder?.Parameters() ?? 0);

    /// <summary>The degrees of freedom of a t copula whose joint tails are about as heavy. Null for a Gaussian one.</summary>
    public double? TypicalNu()
    {
        if (Remainder is not null)
        {
            return Remainder.Nu;
        }

        var inverses = Edges.Where(edge => edge.Tree == 1).Select(edge => edge.Copula.Family == StudentCopula.Family.Name ? 1 / edge.Copula.Parameters[1] : 0);
        return inverses.DefaultIfEmpty().Average() is > 0 and var inverse ? 1 / inverse : null;
    }

    public double? Bic() => LogLikelihood is { } value ? PairFit.Bic(value, Parameters(), Math.Max(Observations, 1)) : null;
}

/// <summary>One variable of an edge, and the slot that holds its distribution given the edge's conditioning variables.</summary>
internal readonly record struct End(int Variable, int Slot);

/// <param name="Tree">From 1.</param>
/// <param name="Copula">With <paramref name="Gas"/>, its correlation is the mean over the window.</param>
internal sealed record Edge(int Tree, End First, End Second, PairSpec Copula, Gas? Gas)
{
    public End On(Side side) => side == Side.First ? First : Second;

    public bool IsIndependent() => Copula.Family == Independence.Family.Name;

    public int Parameters() => Copula.Parameters.Length + (Gas is null ? 0 : Gas.ExtraParameters);
}

/// <summary>A symbol that all but repeats another. It follows that one by a Gaussian copula, and stays out of the trees.</summary>
internal sealed record Twin(int Symbol, int Leader, double Correlation);

/// <summary>Numbers the conditional distributions of a vine: each variable's own, then the two h-functions of each edge.</summary>
internal readonly record struct Slots(int Variables)
{
    public int Count(int edges) => Variables + 2 * edges;

    public int Output(int edge, Side side) => Variables + 2 * edge + (int)side;

    /// <summary>The edge whose h-function fills a slot, or null for a variable's own.</summary>
    public (int Edge, Side Side)? Source(int slot) => slot < Variables ? null : ((slot - Variables) / 2, (Side)((slot - Variables) % 2));

    /// <summary>The node of a tree that a slot belongs to: a variable, or an edge of the tree below.</summary>
    public int Node(int slot) => slot < Variables ? slot : Variables + (slot - Variables) / 2;
}

/// <param name="Thetas">atanh ρ of each GAS edge for the coming bar, in the order of the edges.</param>
/// <param name="FactorVariance">That of the market factor for the coming bar.</param>
internal sealed record VineState(VineModel Model, double[] Thetas, double FactorVariance = 1);
