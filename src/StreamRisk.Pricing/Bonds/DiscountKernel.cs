using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using StreamRisk.Numerics.Kernels;
using StreamRisk.Pricing.Curves;
using static StreamRisk.Numerics.Kernels.Lanes;
using Floats = System.Numerics.Vector<float>;

namespace StreamRisk.Pricing.Bonds;

/// <summary>Sums each payment's change of value in every scenario: its value times exp(−years × the change of its rate) − 1.</summary>
internal static class DiscountKernel
{
    private const int BlockLength = 1024;

    /// <param name="unmoved">The result of a scenario with no move.</param>
    public static void Write(ReadOnlySpan<FlowPair> pairs, CurveScenarios curve, ReadOnlySpan<float> spreadChanges, float unmoved, Span<float> into)
    {
        Span<float> sums = stackalloc float[BlockLength];
        Span<float> spreads = stackalloc float[BlockLength];
        var widestSpread = spreadChanges.IsEmpty ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude(spreadChanges));
        for (var start = 0; start < into.Length; start += BlockLength)
        {
            var count = Math.Min(BlockLength, into.Length - start);
            if (!spreadChanges.IsEmpty)
            {
                spreadChanges.Slice(start, count).CopyTo(spreads);
            }

            sums.Fill(unmoved);
            foreach (var pair in pairs)
            {
                var blend = Blend.At(curve.Zeros.Pillars, pair.Later.Years);
                var widest = widestSpread + Math.Max(curve.WidestChange(blend.Lower), curve.WidestChange(blend.Upper));
                if (widest * pair.Later.Years < SmallGrowth.Limit)
                {
                    Add<SmallGrowth>(pair, blend, curve, start, spreads, sums[..Padded(count)]);
                }
                else
                {
                    Add<AnyGrowth>(pair, blend, curve, start, spreads, sums[..Padded(count)]);
                }
            }

            sums[..count].CopyTo(into[start..]);
        }
    }

    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private static void Add<T>(FlowPair pair, Blend blend, CurveScenarios curve, int start, ReadOnlySpan<float> spreadChanges, Span<float> results)
        where T : struct, ILaneMap
    {
        var sums = Vectors(results);
        var lower = Vectors(curve.Changes(blend.Lower)[start..])[..sums.Length];
        var upper = Vectors(curve.Changes(blend.Upper)[start..])[..sums.Length];
        var spreads = Vectors(spreadChanges)[..sums.Length];
        var (earlierValue, earlierOfLower, earlierOfUpper) = Terms(pair.Earlier, blend, curve.Zeros.Pillars);
        var (laterValue, laterOfLower, laterOfUpper) = Terms(pair.Later, blend, curve.Zeros.Pillars);
        for (var i = 0; i < sums.Length; i++)
        {
            var below = lower[i] + spreads[i];
            var above = upper[i] + spreads[i];
            var earlier = default(T).Apply(Vector.FusedMultiplyAdd(below, earlierOfLower, above * earlierOfUpper));
            var later = default(T).Apply(Vector.FusedMultiplyAdd(below, laterOfLower, above * laterOfUpper));
            sums[i] = Vector.FusedMultiplyAdd(earlier, earlierValue, Vector.FusedMultiplyAdd(later, laterValue, sums[i]));
        }
    }

    /// <summary>A payment's value, and the log change of it for a change of 1 in the rate of each pillar.</summary>
    [MethodImpl(Inline)]
    private static (Floats Value, Floats OfLower, Floats OfUpper) Terms(DiscountedFlow flow, Blend blend, ReadOnlySpan<double> pillars)
    {
        var share = blend.Lower == blend.Upper ? 1 : (flow.Years - pillars[blend.Lower]) / (pillars[blend.Upper] - pillars[blend.Lower]);
        return (new((float)flow.Value), new((float)(-flow.Years * (1 - share))), new((float)(-flow.Years * share)));
    }

    private readonly struct AnyGrowth : ILaneMap
    {
        [MethodImpl(Inline)]
        public Floats Apply(Floats x) => ExpM1(x);
    }

    /// <summary>Five terms of eˣ − 1. The relative error is 2e-5 at the limit, and 2e-8 at a quarter of it.</summary>
    private readonly struct SmallGrowth : ILaneMap
    {
        public const double Limit = 0.4;

        [MethodImpl(Inline)]
        public Floats Apply(Floats x) => x * MultiplyAdd(x, MultiplyAdd(x, MultiplyAdd(x, MultiplyAdd(x, new Floats(1f / 120), 1f / 24), 1f / 6), 0.5f), 1);
    }
}
