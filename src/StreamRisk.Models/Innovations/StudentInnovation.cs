using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StreamRisk.Inference.Posteriors;
using StreamRisk.Models.Specification;

namespace StreamRisk.Models.Innovations;

/// <summary>Student's t at variance 1.</summary>
internal sealed class StudentInnovation : Innovation
{
    /// <summary>An exponential forgets where it starts, so this is the prior ν − 2 ~ Exponential(rate 0.1).</summary>
    public static Parameter Nu { get; } = new("nu", new Prior.Gamma(1, 0.1), Start: 7, Lower: 2) { Floor = 2.05, Ceiling = 500 };

    public override InnovationKind Kind => InnovationKind.T;

    public override Parameter[] Shape => [Nu];

    public override Distribution At(ReadOnlySpan<double> shape) => new StudentDistribution(shape[0]).Shifted(0, Scale.OfStudent(volatility: 1, shape[0]));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double LogLikelihood(LaneSeries layout, Span<Vector512<double>> shocks, ReadOnlySpan<double> shape, Span<double> gradient)
    {
        var value = new StudentKernel { Gain = 1, Xi = 1, Spread = shape[0] - 2, Nu = shape[0] }.LogLikelihood(layout, shocks, shocks, out var slopes);
        gradient[0] = slopes.Nu + slopes.Spread;
        return value;
    }
}
