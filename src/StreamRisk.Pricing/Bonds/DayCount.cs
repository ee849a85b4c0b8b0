namespace StreamRisk.Pricing.Bonds;

internal enum DayCount
{
    /// <summary>ICMA: each regular period is the same share of a year.</summary>
    ActualActual,

    /// <summary>The bond basis of ISDA 2006, 4.16(f), with no rule for February.</summary>
    Thirty360,

    /// <summary>The Eurobond basis: every 31st is a 30th.</summary>
    ThirtyE360,

    Actual360,

    /// <summary>Fixed: 365 in a leap year too.</summary>
    Actual365,
}

internal static class DayCounts
{
    /// <summary>From the name in a configuration.</summary>
    public static IReadOnlyDictionary<string, DayCount> ByName { get; } = new Dictionary<string, DayCount>
    {
        ["act/act"] = DayCount.ActualActual,
        ["30/360"] = DayCount.Thirty360,
        ["30e/360"] = DayCount.ThirtyE360,
        ["act/360"] = DayCount.Actual360,
        ["act/365"] = DayCount.Actual365,
    };

    /// <summary>The share of a year between two dates of one coupon period.</summary>
    /// <param name="actualYear">The days of the whole regular period, times the periods in a year.</param>
    public static double Fraction(this DayCount dayCount, DateOnly from, DateOnly to, int actualYear)
    {
        double days = to.DayNumber - from.DayNumber;
        return dayCount switch
        {
            DayCount.ActualActual => days / actualYear,
            DayCount.Thirty360 => Thirties(from, to, from.Day >= 30 ? Math.Min(to.Day, 30) : to.Day),
            DayCount.ThirtyE360 => Thirties(from, to, Math.Min(to.Day, 30)),
            DayCount.Actual360 => days / 360,
            DayCount.Actual365 => days / 365,
            _ => throw new ArgumentOutOfRangeException(nameof(dayCount)),
        };
    }

    private static double Thirties(DateOnly from, DateOnly to, int lastDay) =>
        (360 * (to.Year - from.Year) + 30 * (to.Month - from.Month) + lastDay - Math.Min(from.Day, 30)) / 360.0;
}
