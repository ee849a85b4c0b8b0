using System.Runtime.Intrinsics;
using StreamRisk.Inference.Posteriors;
using StreamRisk.Models.Specification;

namespace StreamRisk.Models.Innovations;

/// <summary>
/// A family of shocks with mean 0 and variance 1. A new one is a subclass and a member of <see cref="InnovationKind"/>:
/// the monitor, the fit command and the shared tests find it by themselves.
/// </summary>
internal abstract class Innovation
{
    public static IReadOnlyList<Innovation> All { get; } =
    [
        .. typeof(Innovation).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Innovation)))
            .Select(type => (Innovation)Activator.CreateInstance(type)!).OrderBy(family => (int)family.Kind),
    ];

    public abstract InnovationKind Kind { get; }

    /// <summary>At most three.</summary>
    public abstract Parameter[] Shape { get; }

    public static Innovation Of(InnovationKind kind) => All.Single(family => family.Kind == kind);

    public abstract Distribution At(ReadOnlySpan<double> shape);

    /// <summary>
    /// The sum of the shocks' log densities, with its gradient in the shape. Each shock is replaced by the slope of its log density.
    /// The shocks lie as the values of <paramref name="layout"/> do; its padding is zero, and must stay so.
    /// </summary>
    public abstract double LogLikelihood(LaneSeries layout, Span<Vector512<double>> shocks, ReadOnlySpan<double> shape, Span<double> gradient);
}
