using StreamRisk.Models.Vines;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Dependence;

/// <summary>The quasi-random points that every bar's scenarios start from, in the form that each copula takes.</summary>
internal sealed class FixedPoints(int columns, int count, ulong seed)
{
    public int Columns => columns;

    public ScenarioPoints ForVine => field ??= new(columns, count, seed);

    public CorrelatedShocks Gaussian => field ??= new(Sobol.NormalScores(columns, count, seed));

    public RecentScores Recent => field ??= new(columns, count, seed);
}
