using System.Numerics;
using System.Runtime.CompilerServices;
using static StreamRisk.Numerics.Kernels.Lanes;
using Floats = System.Numerics.Vector<float>;

namespace StreamRisk.Pricing.Options.Scenarios;

/// <summary>
/// A European option's time value in each scenario, as exp(−z²/2) times the fall of the <see cref="MillsRatio"/> between its two scores.
/// Black's lie a deviation apart. Bachelier's coincide, and the fall is then the deviation times the slope.
/// </summary>
internal readonly struct TimeValueKernel(ForwardOption option, float highestVolatilityMove)
{
    public const float LeastDeviation = 1e-12f;

    /// <summary>Beyond this score a time value is below 1e-22 of the strike.</summary>
    private const float FarOut = 10;

    private readonly float moneyness = (float)option.Moneyness;
    private readonly float deviation = (float)option.Deviation;
    private readonly float gapShare = option.Contract.IsLognormal ? 1 : 0;
    private readonly bool mayReflect = option.Contract.IsLognormal && -0.5 * option.Deviation * Math.Exp(highestVolatilityMove) < MillsRatio.Lowest;

    /// <summary>In three passes, as one long chain of dependent steps would leave the processor idle.</summary>
    [MethodImpl(Hot)]
    public void Write(in ScenarioBlock block, Span<Floats> into)
    {
        Span<Floats> scores = stackalloc Floats[into.Length];
        Span<Floats> deviations = stackalloc Floats[into.Length];
        var moves = block.Moves[..into.Length];
        var volatilityChanges = block.VolatilityChanges[..into.Length];
        var unmoved = new Floats(deviation);
        var distance = new Floats(moneyness);
        var offCentre = new Floats(-0.5f * gapShare);
        for (var i = 0; i < into.Length; i++)
        {
            var moved = Vector.MaxNative(Vector.FusedMultiplyAdd(volatilityChanges[i], unmoved, unmoved), new Floats(LeastDeviation));
            deviations[i] = moved;
            scores[i] = Vector.MinNative(Vector.FusedMultiplyAdd(moved, offCentre, Vector.Abs(moves[i] + distance) / moved), new Floats(FarOut));
        }

        for (var i = 0; i < into.Length; i++)
        {
            into[i] = Exp(scores[i] * scores[i] * -0.5f);
        }

        if (mayReflect)
        {
            ScaleWithReflection(scores, deviations, into);
        }
        else
        {
            Scale(scores, deviations, into);
        }
    }

    /// <summary>A score that is well below zero is reflected, by Φ(−z) = 1 − Φ(z).</summary>
    [MethodImpl(Hot)]
    private static void ScaleWithReflection(ReadOnlySpan<Floats> scores, ReadOnlySpan<Floats> deviations, Span<Floats> densities)
    {
        var coefficients = MillsRatio.Coefficients.AsSpan(0, MillsRatio.Terms);
        for (var i = 0; i < densities.Length; i++)
        {
            var isReflected = Vector.AsVectorSingle(Vector.LessThan(scores[i], new Floats(MillsRatio.Lowest)));
            var reflection = (scores[i] + scores[i]) & isReflected;
            var gap = deviations[i] + reflection;
            var fall = MillsRatio.Fall(coefficients, scores[i] - reflection, gap, out var ratio) * gap;
            densities[i] = Vector.FusedMultiplyAdd(densities[i], fall - ((ratio + ratio) & isReflected), Floats.One & isReflected);
        }
    }

    [MethodImpl(Hot)]
    private void Scale(ReadOnlySpan<Floats> scores, ReadOnlySpan<Floats> deviations, Span<Floats> densities)
    {
        var coefficients = MillsRatio.Coefficients.AsSpan(0, MillsRatio.Terms);
        var share = new Floats(gapShare);
        for (var i = 0; i < densities.Length; i++)
        {
            densities[i] = densities[i] * deviations[i] * MillsRatio.Fall(coefficients, scores[i], deviations[i] * share, out _);
        }
    }
}
