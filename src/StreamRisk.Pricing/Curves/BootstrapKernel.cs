using System.Numerics;
using System.Runtime.CompilerServices;
using static StreamRisk.Numerics.Kernels.Lanes;
using Floats = System.Numerics.Vector<float>;

namespace StreamRisk.Pricing.Curves;

/// <summary>
/// Bootstraps one pillar in every scenario. Newton's method sets the change of its par instrument's price to zero, and every term of
/// that is itself a change, so that small moves keep their digits.
/// </summary>
internal static class BootstrapKernel
{
    private const int Steps = 6;

    /// <summary>Where no rate matches a scenario's quote, the steps move the logarithm of the pillar's discount factor by no more than this.</summary>
    private const float WidestMove = 10;

    /// <summary>Replaces the changes of a pillar's quote with those of its zero rate. The rows before it have been replaced already.</summary>
    [MethodImpl(Hot)]
    public static void Solve(ZeroCurve zeros, ParInstrument instrument, int pillar, Span<float> rows, int stride)
    {
        Span<Payment> payments = stackalloc Payment[instrument.Coupons.Length];
        var width = stride / Floats.Count;
        var settled = Describe(zeros, instrument, pillar, width, payments);
        var changes = Vectors(rows);
        var maturity = (float)instrument.Maturity;
        var principal = (float)zeros.Discount(instrument.Maturity);
        var annuity = 0f;
        foreach (var payment in payments)
        {
            annuity += payment.Annuity;
        }

        for (var i = 0; i < width; i++)
        {
            var quoteChange = changes[pillar * width + i];
            var coupon = quoteChange + (float)instrument.Yield;
            var known = quoteChange * annuity;
            foreach (var payment in payments[..settled])
            {
                known += coupon * payment.Annuity * payment.Growth(changes[payment.Lower + i], changes[payment.Upper + i]);
            }

            var change = Clamp(quoteChange, -1 / maturity, 1 / maturity);
            for (var step = 0; step < Steps; step++)
            {
                var principalChange = ExpM1(change * -maturity) * principal;
                var excess = known + principalChange;
                var slope = (principalChange + principal) * maturity;
                foreach (var payment in payments[settled..])
                {
                    var value = coupon * payment.Annuity;
                    var growth = payment.Growth(pillar > 0 ? changes[payment.Lower + i] : change, change);
                    excess += value * growth;
                    slope += value * (growth + 1) * payment.UpperYears;
                }

                change += Clamp(excess / Vector.MaxNative(slope, new Floats(1e-20f)), -WidestMove / Steps / maturity, WidestMove / Steps / maturity);
            }

            changes[pillar * width + i] = change;
        }
    }

    /// <returns>The number of payments that the earlier pillars alone discount.</returns>
    private static int Describe(ZeroCurve zeros, ParInstrument instrument, int pillar, int width, Span<Payment> payments)
    {
        var settled = 0;
        for (var k = 0; k < payments.Length; k++)
        {
            var (years, accrual) = instrument.Coupons[k];
            var blend = Blend.At(zeros.Pillars, years);
            var annuity = accrual * zeros.Discount(years);
            payments[k] = new((float)annuity, blend.Lower * width, blend.Upper * width, (float)(years * (1 - blend.Share)), (float)(years * blend.Share));
            settled += blend.Upper < pillar ? 1 : 0;
        }

        return settled;
    }

    /// <summary>A coupon's value at a yield of 1, where the rows of its two pillars begin, and its time as shared between them.</summary>
    private readonly record struct Payment(float Annuity, int Lower, int Upper, float LowerYears, float UpperYears)
    {
        [MethodImpl(Inline)]
        public Floats Growth(Floats lowerChange, Floats upperChange) => ExpM1(lowerChange * -LowerYears - upperChange * UpperYears);
    }
}
