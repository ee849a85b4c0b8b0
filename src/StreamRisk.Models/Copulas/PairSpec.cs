namespace StreamRisk.Models.Copulas;

/// <summary>A pair copula as plain data.</summary>
internal sealed record PairSpec(string Family, int Rotation, double[] Parameters)
{
    public PairCopula Create() => new(Copulas.Family.Named(Family).Create(Parameters), Rotation);
}
