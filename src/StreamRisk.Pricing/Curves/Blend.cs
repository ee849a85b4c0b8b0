namespace StreamRisk.Pricing.Curves;

/// <summary>A time on a curve, as a mix of the pillars on either side. Beyond an end both are that end.</summary>
/// <param name="Share">The weight of <paramref name="Upper"/>.</param>
internal readonly record struct Blend(int Lower, int Upper, double Share)
{
    public static Blend At(ReadOnlySpan<double> pillars, double years)
    {
        var upper = 0;
        while (upper < pillars.Length - 1 && pillars[upper] < years)
        {
            upper++;
        }

        return upper == 0 || years > pillars[upper]
            ? new(upper, upper, 1)
            : new(upper - 1, upper, (years - pillars[upper - 1]) / (pillars[upper] - pillars[upper - 1]));
    }

    public double Of(ReadOnlySpan<double> rates) => rates[Lower] + Share * (rates[Upper] - rates[Lower]);
}
