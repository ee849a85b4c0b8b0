namespace StreamRisk.Pricing.Curves;

/// <summary>Continuously compounded Act/365F zero rates, linear in time between pillars and flat beyond both ends.</summary>
internal sealed class ZeroCurve
{
    public const double DaysInAYear = 365;

    private readonly double[] pillars;
    private readonly double[] rates;

    /// <param name="pillars">In years from <paramref name="date"/>, rising.</param>
    public ZeroCurve(DateOnly date, ReadOnlySpan<double> pillars, ReadOnlySpan<double> rates)
    {
        ArgumentOutOfRangeException.ThrowIfZero(pillars.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(rates.Length, pillars.Length);
        Date = date;
        this.pillars = pillars.ToArray();
        this.rates = rates.ToArray();
    }

    public DateOnly Date { get; }

    public ReadOnlySpan<double> Pillars => pillars;

    public ReadOnlySpan<double> Rates => rates;

    public static double YearsBetween(DateOnly from, DateOnly to) => (to.DayNumber - from.DayNumber) / DaysInAYear;

    public double Rate(double years) => Blend.At(pillars, years).Of(rates);

    /// <param name="spread">Added to the zero rate.</param>
    public double Discount(double years, double spread = 0) => Math.Exp(-(Rate(years) + spread) * years);
}
