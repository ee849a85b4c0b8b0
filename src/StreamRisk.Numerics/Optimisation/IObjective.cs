namespace StreamRisk.Numerics.Optimisation;

/// <summary>A smooth function with its gradient. An instance may hold scratch memory, so it serves one thread.</summary>
internal interface IObjective
{
    /// <summary>The value at <paramref name="point"/>. Where it is undefined, the value or the gradient is not finite.</summary>
    double Evaluate(ReadOnlySpan<double> point, Span<double> gradient);
}
