namespace StreamRisk.Models.Volatility;

/// <summary>GJR-GARCH(1,1) (Glosten, Jagannathan and Runkle, 1993). Gamma = 0 gives plain GARCH.</summary>
internal readonly record struct Gjr(double Omega, double Alpha, double Gamma, double Beta)
{
    /// <summary>A variance that stays at 1.</summary>
    public static Gjr Constant => new(1, 0, 0, 0);

    /// <summary>Counts falls as half of the variance, which is exact for symmetric shocks.</summary>
    public double Persistence => Alpha + Gamma / 2 + Beta;

    /// <summary>A <paramref name="deviation"/> of NaN was not observed, and leaves the variance as it is.</summary>
    public double NextVariance(double variance, double deviation) =>
        double.IsNaN(deviation) ? variance : Omega + (deviation < 0 ? Alpha + Gamma : Alpha) * deviation * deviation + Beta * variance;
}
