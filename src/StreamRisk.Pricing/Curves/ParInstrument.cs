namespace StreamRisk.Pricing.Curves;

/// <summary>
/// What a par quote prices at 1. Under a year it is one payment with simple Act/365F interest. From a year on it pays half its yield every
/// six months, after a short first period if the tenor leaves one.
/// </summary>
internal sealed class ParInstrument
{
    private const int MonthsInAPeriod = 6;
    private readonly (double Years, double Accrual)[] coupons;

    public ParInstrument(DateOnly date, Tenor tenor, double yield)
    {
        Yield = yield;
        Maturity = ZeroCurve.YearsBetween(date, tenor.After(date));
        coupons = tenor.Months < 12 ? [(Maturity, Maturity)] : [.. Periods(date, tenor.Months)];
    }

    public double Yield { get; }

    public double Maturity { get; }

    /// <summary>Each pays the yield times its accrual. The last falls at maturity, with the principal.</summary>
    public ReadOnlySpan<(double Years, double Accrual)> Coupons => coupons;

    /// <summary>Writes the last of <paramref name="rates"/>, whose pillar is the maturity, so that the price is 1. False if none will do.</summary>
    public bool Solve(ReadOnlySpan<double> pillars, Span<double> rates)
    {
        const int MostSteps = 50;
        var longestStep = 1 / Maturity;
        rates[^1] = rates.Length > 1 ? rates[^2] : 0;
        for (var step = 0; step < MostSteps; step++)
        {
            var price = Math.Exp(-rates[^1] * Maturity);
            var slope = Maturity * price;
            foreach (var (years, accrual) in coupons)
            {
                var blend = Blend.At(pillars, years);
                var value = Yield * accrual * Math.Exp(-blend.Of(rates) * years);
                price += value;
                slope += blend.Upper == pillars.Length - 1 ? value * years * blend.Share : 0;
            }

            rates[^1] += Math.Clamp((price - 1) / slope, -longestStep, longestStep);
            if (Math.Abs(price - 1) < 1e-13)
            {
                return true;
            }
        }

        return false;
    }

    private static IEnumerable<(double Years, double Accrual)> Periods(DateOnly date, int months)
    {
        for (var end = (months - 1) % MonthsInAPeriod + 1; end <= months; end += MonthsInAPeriod)
        {
            yield return (ZeroCurve.YearsBetween(date, date.AddMonths(end)), Math.Min(end, MonthsInAPeriod) / 12.0);
        }
    }
}
