namespace StreamRisk.Pricing.Curves;

internal enum CurveQuotes
{
    /// <summary>Continuously compounded Act/365F zero rates.</summary>
    Zero,

    /// <summary>The yields of <see cref="ParInstrument"/>s.</summary>
    Par,
}

/// <summary>A zero curve with a pillar for each quote, and what it needs to be built again when they move.</summary>
internal sealed class QuotedCurve
{
    private const double GreatestRate = 2;
    private readonly ParInstrument[] instruments;

    private QuotedCurve(ZeroCurve zeros, ParInstrument[] instruments)
    {
        Zeros = zeros;
        this.instruments = instruments;
    }

    public ZeroCurve Zeros { get; }

    /// <summary>One for each pillar of a par curve, and none for a curve of zero quotes.</summary>
    public ReadOnlySpan<ParInstrument> Instruments => instruments;

    /// <param name="tenors">From the shortest to the longest.</param>
    /// <param name="quotes">One for each tenor: 0.05 for 5%. They may be negative.</param>
    public static CurveBuild Build(DateOnly date, CurveQuotes kind, ReadOnlySpan<Tenor> tenors, ReadOnlySpan<double> quotes)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(quotes.Length, tenors.Length);
        if (tenors.IsEmpty)
        {
            return CurveBuild.Refused(CurveFault.NoQuotes);
        }

        var pillars = new double[tenors.Length];
        var rates = quotes.ToArray();
        var instruments = new ParInstrument[kind == CurveQuotes.Par ? tenors.Length : 0];
        for (var k = 0; k < tenors.Length; k++)
        {
            pillars[k] = ZeroCurve.YearsBetween(date, tenors[k].After(date));
            if (pillars[k] <= (k > 0 ? pillars[k - 1] : 0))
            {
                return CurveBuild.Refused(CurveFault.TenorsNotRising, tenors[k]);
            }

            if (!double.IsFinite(quotes[k]))
            {
                return CurveBuild.Refused(CurveFault.NotFinite, tenors[k]);
            }

            var isSolved = true;
            if (kind == CurveQuotes.Par)
            {
                instruments[k] = new ParInstrument(date, tenors[k], quotes[k]);
                isSolved = instruments[k].Solve(pillars.AsSpan(..(k + 1)), rates.AsSpan(..(k + 1)));
            }

            if (!isSolved || Math.Abs(rates[k]) > GreatestRate)
            {
                return CurveBuild.Refused(CurveFault.NoZeroRate, tenors[k]);
            }
        }

        return CurveBuild.Built(new(new ZeroCurve(date, pillars, rates), instruments));
    }
}
