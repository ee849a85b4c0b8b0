using System.Numerics.Tensors;
using StreamRisk.Numerics.Kernels;

namespace StreamRisk.Pricing.Curves;

/// <summary>Writes the finite difference of one tenor's quote in each scenario: 0.0001 for a basis point.</summary>
internal delegate void QuoteChanges(int tenor, Span<float> changes);

/// <summary>
/// A curve in every scenario, which all its bonds share. It is loaded anew for each bar, with no allocation. It keeps the changes of the
/// zero rates, since a float would round a minute's move away if it held the rate itself.
/// </summary>
internal sealed class CurveScenarios(int pillars, int count)
{
    private readonly int stride = Lanes.Padded(count);
    private readonly float[] changes = new float[pillars * Lanes.Padded(count)];
    private readonly float[] widestChanges = new float[pillars];

    public int Count => count;

    /// <summary>The curve that the scenarios start from.</summary>
    public ZeroCurve Zeros { get => field ?? throw new InvalidOperationException("No curve has been loaded."); private set; }

    /// <summary>The change of a pillar's zero rate in each scenario, padded with zeros to whole vectors.</summary>
    public ReadOnlySpan<float> Changes(int pillar) => changes.AsSpan(pillar * stride, stride);

    public float WidestChange(int pillar) => widestChanges[pillar];

    /// <summary>A par curve is bootstrapped in each scenario.</summary>
    public CurveScenarios Load(QuotedCurve curve, QuoteChanges write)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(curve.Zeros.Pillars.Length, pillars);
        Zeros = curve.Zeros;
        for (var pillar = 0; pillar < pillars; pillar++)
        {
            write(pillar, changes.AsSpan(pillar * stride, count));
            if (!curve.Instruments.IsEmpty)
            {
                BootstrapKernel.Solve(curve.Zeros, curve.Instruments[pillar], pillar, changes, stride);
            }

            widestChanges[pillar] = count > 0 ? Math.Abs(TensorPrimitives.MaxMagnitude(Changes(pillar))) : 0;
        }

        return this;
    }
}
