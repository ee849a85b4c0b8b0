namespace StreamRisk.Models.Copulas;

/// <summary>
/// One member of a family, unrotated and exchangeable. Its methods work on normal scores, Φ⁻¹(u): they leave the result in the first
/// span and may overwrite the second. The spans are equally long, a multiple of the widest vector, and short enough for the stack.
/// </summary>
internal abstract class Copula
{
    /// <summary>Kendall's τ.</summary>
    public abstract double Tau { get; }

    public virtual (double Lower, double Upper) TailDependence => (0, 0);

    public abstract void LogDensity(Span<float> x, Span<float> y);

    /// <summary>The h-function: the distribution of x given the other variable.</summary>
    public abstract void H(Span<float> x, Span<float> given);

    /// <summary>The inverse of <see cref="H"/> in its first argument.</summary>
    public abstract void HInverse(Span<float> w, Span<float> given);
}
