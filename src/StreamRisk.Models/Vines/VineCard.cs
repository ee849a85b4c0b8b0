using StreamRisk.Models.Copulas;
using StreamRisk.Models.Specification;

namespace StreamRisk.Models.Vines;

/// <summary>A vine as a validator reads it.</summary>
/// <param name="Unjoined">Symbols that were constant or had too few observations. They are drawn independently.</param>
/// <param name="Remainder">What stands for the higher trees in the factor form.</param>
internal sealed record VineCard(
    string Structure, bool Dynamic, IReadOnlyList<string> Symbols, int Observations, int Parameters, double? LogLikelihood, double? Bic,
    double DispersionRatio, IReadOnlyList<TreeCard> Trees, IReadOnlyList<TwinCard> Twins, IReadOnlyList<string> Unjoined, RemainderCard? Remainder)
{
    /// <summary>The name of the root of the factor form.</summary>
    public const string Market = "(market)";

    /// <summary>The share of each correlation that is that of the recent bars, and not the vine's.</summary>
    public double RecentShare { get; init; }

    public VineCard WithRecent(double share) => this with { RecentShare = share, Dynamic = Dynamic || share > 0 };

    /// <param name="copulas">By edge, as they stand for the coming bar.</param>
    public static VineCard Of(VineState state, PairCopula[] copulas, IReadOnlyList<string> symbols)
    {
        var model = state.Model;
        ArgumentOutOfRangeException.ThrowIfNotEqual(symbols.Count, model.Symbols);
        string[] names = [.. symbols, Market];
        var thetas = new Queue<double>(state.Thetas);
        var trees = model.Edges.Zip(copulas).GroupBy(pair => pair.First.Tree, pair => Describe(pair.First, pair.Second));
        var joined = model.Edges.SelectMany(edge => new[] { edge.First.Variable, edge.Second.Variable })
            .Concat(model.Twins.SelectMany(twin => new[] { twin.Symbol, twin.Leader })).ToHashSet();
        return new VineCard(
            Names.Of(model.Structure), state.Thetas.Length > 0, [.. symbols], model.Observations, model.Parameters(), model.LogLikelihood, model.Bic(),
            model.DispersionRatio,
            [.. trees.Select(tree => new TreeCard(tree.Key, [.. tree]))],
            [.. model.Twins.Select(twin => new TwinCard(names[twin.Symbol], names[twin.Leader], twin.Correlation))],
            [.. symbols.Where((_, symbol) => !joined.Contains(symbol))],
            model.Remainder is { } rest ? new RemainderCard((rest.Nu is null ? Gaussian.Family : StudentCopula.Family).Name, rest.Nu, rest.Members.Length) : null);

        EdgeCard Describe(Edge edge, PairCopula copula)
        {
            double[] values = edge.Gas is null ? edge.Copula.Parameters : [Math.Tanh(thetas.Dequeue()), .. edge.Copula.Parameters[1..]];
            return new EdgeCard(
                names[edge.First.Variable], names[edge.Second.Variable], [.. Conditioning(model, edge).Order().Select(variable => names[variable])],
                edge.Copula.Family, edge.Copula.Rotation, Family.Named(edge.Copula.Family).ParameterNames.Zip(values).ToDictionary(),
                copula.Tau, copula.TailDependence.Lower, copula.TailDependence.Upper,
                edge.Gas is { } gas ? new GasCard(gas.Omega, gas.A, gas.B, Math.Tanh(gas.Level())) : null);
        }
    }

    private static IEnumerable<int> Conditioning(VineModel model, Edge edge)
    {
        for (var slot = edge.First.Slot; model.Slots().Source(slot) is var (index, side); slot = model.Edges[index].On(side).Slot)
        {
            yield return model.Edges[index].On(side.Opposite()).Variable;
        }
    }
}

internal sealed record TreeCard(int Tree, IReadOnlyList<EdgeCard> Edges);

/// <summary>A rotation of 90 or 270 refers to the pair in the order (A, B). The figures of a GAS edge are those for the coming bar.</summary>
internal sealed record EdgeCard(
    string A, string B, IReadOnlyList<string> Given, string Family, int Rotation, IReadOnlyDictionary<string, double> Parameters,
    double Tau, double LowerTail, double UpperTail, GasCard? Gas);

internal sealed record GasCard(double Omega, double A, double B, double LongRunRho);

internal sealed record TwinCard(string Symbol, string Follows, double Correlation);

internal sealed record RemainderCard(string Family, double? Nu, int Symbols);
