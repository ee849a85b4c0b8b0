using StreamRisk.Pricing.Curves;

namespace StreamRisk.Pricing.Bonds;

/// <summary>A bond's value on the date of a curve, for a face value of 1. A spread is added to the curve's zero rates.</summary>
internal static class BondPricing
{
    private const double BasisPoint = 1e-4;

    public static double Dirty(this Bond bond, ZeroCurve curve, double spread = 0)
    {
        var value = 0.0;
        foreach (var flow in bond.PaymentsAfter(curve.Date))
        {
            value += flow.Amount * curve.Discount(ZeroCurve.YearsBetween(curve.Date, flow.Date), spread);
        }

        return value;
    }

    public static double Clean(this Bond bond, ZeroCurve curve, double spread = 0) => bond.Dirty(curve, spread) - bond.Accrued(curve.Date);

    /// <summary>Half of the value with all zero rates a basis point lower, less that with them a basis point higher.</summary>
    public static double Dv01(this Bond bond, ZeroCurve curve, double spread = 0) =>
        0.5 * (bond.Dirty(curve, spread - BasisPoint) - bond.Dirty(curve, spread + BasisPoint));

    /// <summary>Writes the same for the zero rate of each pillar alone.</summary>
    public static void Dv01ByTenor(this Bond bond, ZeroCurve curve, double spread, Span<double> into)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(into.Length, curve.Pillars.Length);
        into.Clear();
        foreach (var flow in bond.PaymentsAfter(curve.Date))
        {
            var years = ZeroCurve.YearsBetween(curve.Date, flow.Date);
            var value = flow.Amount * curve.Discount(years, spread);
            var blend = Blend.At(curve.Pillars, years);
            into[blend.Lower] += value * Math.Sinh(BasisPoint * years * (1 - blend.Share));
            into[blend.Upper] += value * Math.Sinh(BasisPoint * years * blend.Share);
        }
    }
}
