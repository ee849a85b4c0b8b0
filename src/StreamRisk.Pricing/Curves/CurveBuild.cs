namespace StreamRisk.Pricing.Curves;

/// <summary>Why quotes make no curve.</summary>
internal enum CurveFault
{
    NoQuotes,

    /// <summary>A quote is missing, or is no number.</summary>
    NotFinite,

    /// <summary>A tenor ends no later than the one before it, or than the curve's date.</summary>
    TenorsNotRising,

    /// <summary>No zero rate within ±200% matches the quote, as when 5 is given for 5%.</summary>
    NoZeroRate,
}

/// <summary>A curve, or else the reason that there is none.</summary>
internal readonly record struct CurveBuild
{
    public QuotedCurve? Curve { get; private init; }

    public CurveFault? Fault { get; private init; }

    /// <summary>The first tenor at fault.</summary>
    public Tenor? Tenor { get; private init; }

    public static CurveBuild Built(QuotedCurve curve) => new() { Curve = curve };

    public static CurveBuild Refused(CurveFault fault, Tenor? tenor = null) => new() { Fault = fault, Tenor = tenor };
}
