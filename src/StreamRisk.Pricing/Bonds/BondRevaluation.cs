using StreamRisk.Pricing.Curves;

namespace StreamRisk.Pricing.Bonds;

/// <summary>Reprices a bond in every scenario, with no allocation unless it has thousands of payments.</summary>
internal static class BondRevaluation
{
    private const int MostOnStack = 2048;
    private const double Negligible = 1e-20;

    /// <summary>
    /// Writes each scenario's dirty value at the horizon, plus what was paid on the way, less the dirty value now, for a face value of 1.
    /// With no move each tenor keeps its zero rate, so the bond rolls down the curve and is pulled to par.
    /// </summary>
    /// <param name="days">Calendar days to the horizon, whole or not.</param>
    /// <param name="spreadChanges">A difference for each scenario, or empty for a spread that is held.</param>
    public static void Revalue(this Bond bond, CurveScenarios curve, double days, double spread, ReadOnlySpan<float> spreadChanges, Span<float> into)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(days);
        ArgumentOutOfRangeException.ThrowIfNotEqual(into.Length, curve.Count);
        if (!spreadChanges.IsEmpty)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(spreadChanges.Length, curve.Count);
        }

        var zeros = curve.Zeros;
        var mostPayments = 2 + bond.Frequency * Math.Max(bond.Maturity.Year - zeros.Date.Year + 1, 0);
        Span<DiscountedFlow> flows = mostPayments <= MostOnStack ? stackalloc DiscountedFlow[mostPayments] : new DiscountedFlow[mostPayments];
        var count = 0;
        var unmoved = 0.0;
        foreach (var flow in bond.PaymentsAfter(zeros.Date))
        {
            var years = Math.Max(flow.Date.DayNumber - zeros.Date.DayNumber - days, 0) / ZeroCurve.DaysInAYear;
            var value = flow.Amount * zeros.Discount(years, spread);
            unmoved += value;
            if (years > 0 && value > Negligible)
            {
                flows[count++] = new(value, years);
            }
        }

        Span<FlowPair> pairs = count <= MostOnStack ? stackalloc FlowPair[count] : new FlowPair[count];
        var pairCount = FlowPair.Condense(flows[..count], zeros.Pillars, pairs);
        DiscountKernel.Write(pairs[..pairCount], curve, spreadChanges, (float)(unmoved - bond.Dirty(zeros, spread)), into);
    }
}
