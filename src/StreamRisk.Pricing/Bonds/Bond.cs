namespace StreamRisk.Pricing.Bonds;

/// <summary>
/// A bill or a fixed-coupon bond with a face value of 1. Its dates roll back from maturity, with no calendar. A payment belongs to
/// whoever held the bond the day before, so on its own date it is no longer part of the value.
/// </summary>
/// <param name="Coupon">For a year, and not negative: 0.04 for 4%.</param>
/// <param name="Frequency">Coupons in a year: 1, 2, 3, 4, 6 or 12. At 0 it pays only its face.</param>
/// <param name="AccrualStart">When interest first runs. Between two coupon dates it makes a short first period. Without it all are whole.</param>
/// <param name="EndOfMonth">If maturity is the last day of a month, so is each coupon date.</param>
internal sealed record Bond(DateOnly Maturity, double Coupon, int Frequency, DayCount DayCount, DateOnly? AccrualStart = null, bool EndOfMonth = true)
{
    public double Coupon { get; } = Coupon >= 0 ? Coupon : throw new ArgumentOutOfRangeException(nameof(Coupon));

    public int Frequency { get; } = IsFrequency(Frequency) ? Frequency : throw new ArgumentOutOfRangeException(nameof(Frequency));

    private bool PaysCoupons => Frequency > 0 && Coupon != 0;

    public static Bond Bill(DateOnly maturity) => new(maturity, Coupon: 0, Frequency: 0, DayCount.Actual360);

    public static bool IsFrequency(int frequency) => frequency == 0 || (frequency > 0 && 12 % frequency == 0);

    /// <summary>The payments after a date, from the last to the first.</summary>
    public Payments PaymentsAfter(DateOnly date) => new(this, date);

    /// <summary>The coupons and principal paid after one date, up to and on another.</summary>
    public double Paid(DateOnly after, DateOnly through)
    {
        var paid = 0.0;
        foreach (var flow in PaymentsAfter(after))
        {
            paid += flow.Date <= through ? flow.Amount : 0;
        }

        return paid;
    }

    public double Accrued(DateOnly date)
    {
        if (!PaysCoupons || date >= Maturity || date <= AccrualStart)
        {
            return 0;
        }

        var period = 0;
        while (CouponDate(period + 1) > date)
        {
            period++;
        }

        return Interest(CouponDate(period + 1), CouponDate(period), date);
    }

    private static DateOnly LastOfMonth(DateOnly date) => new(date.Year, date.Month, DateTime.DaysInMonth(date.Year, date.Month));

    private DateOnly CouponDate(int periodsBeforeMaturity)
    {
        var date = Maturity.AddMonths(-periodsBeforeMaturity * (12 / Frequency));
        return EndOfMonth && Maturity == LastOfMonth(Maturity) ? LastOfMonth(date) : date;
    }

    /// <summary>What has accrued by a date in the regular period from <paramref name="start"/> to <paramref name="end"/>.</summary>
    private double Interest(DateOnly start, DateOnly end, DateOnly date) =>
        Coupon * DayCount.Fraction(AccrualStart > start ? AccrualStart.Value : start, date, Frequency * (end.DayNumber - start.DayNumber));

    /// <summary>Enumerates with no allocation.</summary>
    public struct Payments(Bond bond, DateOnly after)
    {
        private int period;
        private DateOnly end = bond.Maturity;

        public CashFlow Current { get; private set; }

        public readonly Payments GetEnumerator() => this;

        public bool MoveNext()
        {
            var isLast = period == 0;
            if (end <= after || (!isLast && end <= bond.AccrualStart))
            {
                return false;
            }

            period++;
            var start = bond.PaysCoupons ? bond.CouponDate(period) : DateOnly.MinValue;
            Current = new(end, (isLast ? 1 : 0) + (bond.PaysCoupons ? bond.Interest(start, end, end) : 0));
            end = start;
            return true;
        }
    }
}
