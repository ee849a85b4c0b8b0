using StreamRisk.Pricing.Curves;

namespace StreamRisk.Engine.Options;

/// <summary>The two factors of a surface at one time.</summary>
internal readonly record struct SurfaceLevel(DateTime Time, double Near, double Far);

/// <summary>How the logarithm of an option's volatility moves with those of a surface's two factors.</summary>
internal readonly record struct Loadings(double Near, double Far)
{
    private const double NearDays = 30;
    private const double FarDays = 182;
    private const double FewestDays = 3;

    // The volatility of an implied volatility falls about as this power of its term.
    private const double Decay = 0.4;

    public double Size => Near + Far;

    /// <summary>Between the two terms a mix. Outside them the nearer one, scaled.</summary>
    public static Loadings At(double years)
    {
        var days = Math.Max(years * ZeroCurve.DaysInAYear, FewestDays);
        var near = Math.Log(FarDays / days) / Math.Log(FarDays / NearDays);
        return days < NearDays ? new(Math.Pow(NearDays / days, Decay), 0) : days > FarDays ? new(0, Math.Pow(FarDays / days, Decay)) : new(near, 1 - near);
    }

    public double Move(SurfaceLevel from, SurfaceLevel to) => Near * Math.Log(to.Near / from.Near) + Far * Math.Log(to.Far / from.Far);
}
