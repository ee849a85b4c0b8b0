namespace StreamRisk.Models.Risk;

internal static class CredibleInterval
{
    private const double Outside = 0.025;

    /// <summary>The central 95% of <paramref name="centre"/> + <paramref name="scale"/> × each shift, by type-7 quantiles.</summary>
    public static (double Low, double High) Of(double centre, ReadOnlySpan<float> shifts, double scale) =>
        (centre - scale * UpperQuantile(shifts, -1), centre + scale * UpperQuantile(shifts, 1));

    private static double UpperQuantile(ReadOnlySpan<float> values, float sign)
    {
        var position = (values.Length - 1) * Outside;
        Span<float> largest = stackalloc float[Math.Min((int)position + 2, values.Length)];
        largest.Fill(float.NegativeInfinity);
        foreach (var unsigned in values)
        {
            var value = sign * unsigned;
            if (value > largest[^1])
            {
                var place = largest.Length - 1;
                for (; place > 0 && largest[place - 1] < value; place--)
                {
                    largest[place] = largest[place - 1];
                }

                largest[place] = value;
            }
        }

        var outer = largest[(int)position];
        return outer + (position - (int)position) * (largest[^1] - outer);
    }
}
