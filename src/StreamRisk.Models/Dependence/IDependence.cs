using StreamRisk.Models.Vines;

namespace StreamRisk.Models.Dependence;

/// <summary>A fitted copula.</summary>
internal interface IDependence
{
    /// <summary>Whether <see cref="Advance"/> changes what is drawn.</summary>
    bool IsDynamic { get; }

    /// <summary>Takes one bar's probability transforms; NaN where there is none.</summary>
    void Advance(ReadOnlySpan<double> uniforms);

    /// <summary>Fills a row of standard normal scores for each column.</summary>
    void Draw(FixedPoints points, float[][] scores);

    /// <summary>The same fit, as it stands before any bar.</summary>
    IDependence AtRest();

    DependenceState Save();

    /// <summary>Goes back to a state that this fit has saved.</summary>
    void Rewind(DependenceState saved);
}

/// <summary>Holds one of its two.</summary>
internal sealed record DependenceState(VineState? Vine = null, DccState? Dcc = null)
{
    public IDependence Restore() => Vine is not null ? new VineDependence(Vines.Vine.Restore(Vine)) : new Dcc(Dcc!);
}
