using StreamRisk.Models.Vines;

namespace StreamRisk.Models.Dependence;

internal sealed class VineDependence(Vine vine) : IDependence
{
    public Vine Vine => vine;

    public bool IsDynamic => vine.IsDynamic;

    public void Advance(ReadOnlySpan<double> uniforms) => vine.Advance(uniforms);

    public void Draw(FixedPoints points, float[][] scores) => vine.Draw(points.ForVine, scores);

    public IDependence AtRest() => new VineDependence(vine.AtRest());

    public DependenceState Save() => new(Vine: vine.Save());

    public void Rewind(DependenceState saved) => vine.Rewind(saved.Vine!);
}
