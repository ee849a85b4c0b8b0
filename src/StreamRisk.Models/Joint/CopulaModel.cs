using StreamRisk.Models.Dependence;
using StreamRisk.Models.Marginals;

namespace StreamRisk.Models.Joint;

/// <param name="Marginals">By symbol; null for one that has no good fit.</param>
/// <param name="Members">The symbol of each column of the dependence, or −1 for one that has left the universe.</param>
/// <param name="Common">Stands in place of <paramref name="Groups"/> where all columns are one group.</param>
internal sealed record CopulaState(
    MarginalState?[] Marginals, DependenceState? Dependence, int[] Members, VolatilityGroup[]? Groups = null, CommonVolatility? Common = null,
    RecentCorrelation? Recent = null);

/// <summary>The fits in force: a model for each symbol, and the copula that joins them.</summary>
internal sealed class CopulaModel(CopulaState saved)
{
    private readonly Marginal?[] marginals = Array.ConvertAll(saved.Marginals, state => state is null ? null : Marginal.Restore(state));

    public IReadOnlyList<Marginal?> Marginals => marginals;

    public IDependence? Dependence { get; private set; } = saved.Dependence?.Restore();

    /// <inheritdoc cref="CopulaState.Members"/>
    public int[] Members { get; private set; } = saved.Members;

    /// <summary>A column that is in none has no common volatility.</summary>
    public VolatilityGroup[] Groups { get; private set; } = GroupsOf(saved);

    /// <summary>Null but for a <c>gas-vine</c> of several symbols.</summary>
    public RecentCorrelation? Recent { get; private set; } = saved.Recent;

    public bool IsReady => Dependence is not null && marginals.Any(marginal => marginal is not null);

    /// <summary>What the shared volatility multiplies a symbol's own by, over so many bars.</summary>
    public double CommonScale(int symbol, int bars) => GroupOf(symbol) is var (group, place) ? Groups[group].Common.Scale(place, bars) : 1;

    /// <summary>A symbol's group among the <see cref="Groups"/>, and its place among that group's columns.</summary>
    public (int Group, int Place)? GroupOf(int symbol)
    {
        var column = Array.IndexOf(Members, symbol);
        for (var group = 0; group < Groups.Length; group++)
        {
            if (Array.IndexOf(Groups[group].Columns, column) is >= 0 and var place)
            {
                return (group, place);
            }
        }

        return null;
    }

    public void Advance(double[] returns)
    {
        var uniforms = marginals.Select((marginal, symbol) => marginal?.Advance(returns[symbol]) ?? double.NaN).ToArray();
        var columns = Array.ConvertAll(Members, symbol => symbol < 0 ? double.NaN : uniforms[symbol]);
        AdvanceJointly(columns);
        Recent = Recent?.Next(columns);
    }

    /// <summary>Keeps the fits, and runs all that depends on some symbols' returns through the window again.</summary>
    public void Refilter(IReadOnlyCollection<int> symbols, double[][] bars)
    {
        double[] Returns(int symbol) => Array.ConvertAll(bars, bar => bar[symbol]);

        foreach (var symbol in symbols)
        {
            marginals[symbol]?.Refilter(Returns(symbol));
        }

        var movesJointly = Groups.Length > 0 || Recent is not null || Dependence is { IsDynamic: true };
        if (!movesJointly || !symbols.Any(Members.Contains))
        {
            return;
        }

        var uniforms = Array.ConvertAll(Members, symbol => symbol < 0 ? null : marginals[symbol]?.Transforms(Returns(symbol)));
        Groups = Array.ConvertAll(Groups, group => group with { Common = group.Common.AtRest() });
        Dependence = Dependence?.AtRest();
        double[][] joint = [.. bars.Select((_, bar) => Array.ConvertAll(uniforms, column => column?[bar] ?? double.NaN))];
        Array.ForEach(joint, AdvanceJointly);
        Recent = Recent?.After([.. Members.Select((_, column) => Array.ConvertAll(joint, bar => bar[column]))]);
    }

    public void Forget(int symbol)
    {
        marginals[symbol] = null;
        Members = Array.ConvertAll(Members, member => member == symbol ? -1 : member);
    }

    /// <summary>Takes the parts of a fit that are good, after running copies of them through the bars that closed since its window.</summary>
    public void Adopt(CopulaState fit, double[][] since)
    {
        var fresh = new CopulaModel(fit);
        foreach (var bar in since)
        {
            fresh.Advance(bar);
        }

        for (var symbol = 0; symbol < marginals.Length; symbol++)
        {
            marginals[symbol] = fresh.marginals[symbol] ?? marginals[symbol];
        }

        if (fresh.Dependence is not null)
        {
            Dependence = fresh.Dependence;
            Members = fresh.Members;
            Groups = fresh.Groups;
            Recent = fresh.Recent;
        }
    }

    public CopulaState Save()
    {
        var state = new CopulaState(Array.ConvertAll(marginals, marginal => marginal?.Save()), Dependence?.Save(), Members, Recent: Recent);
        return Groups is [var only] && only.Columns.Length == Members.Length ? state with { Common = only.Common } : state with { Groups = Groups };
    }

    /// <summary>Goes back to a state that these fits have saved. It costs far less than restoring them.</summary>
    public void Rewind(CopulaState saved)
    {
        foreach (var (marginal, state) in marginals.Zip(saved.Marginals))
        {
            marginal?.Rewind(state!);
        }

        Dependence?.Rewind(saved.Dependence!);
        Groups = GroupsOf(saved);
        Recent = saved.Recent;
    }

    private static VolatilityGroup[] GroupsOf(CopulaState state) =>
        state.Common is { } common ? [new([.. Enumerable.Range(0, state.Members.Length)], common)] : state.Groups ?? [];

    /// <summary>Takes common volatility out of the transforms, in place.</summary>
    private void AdvanceJointly(double[] columns)
    {
        Groups = Array.ConvertAll(Groups, group => group.Advance(columns));
        Dependence?.Advance(columns);
    }
}
