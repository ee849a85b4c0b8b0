namespace StreamRisk.Models.Vines;

/// <summary>θₜ₊₁ = ω + A·scoreₜ + B·θₜ with ρ = tanh θ (Creal, Koopman and Lucas, 2013), for a t edge or, with no ν, a Gaussian one.</summary>
internal sealed record Gas(double Omega, double A, double B, double? Nu)
{
    /// <summary>A and B; ω takes the place of the static correlation.</summary>
    public const int ExtraParameters = 2;

    // A Gaussian score is unbounded: one bad print against a correlation of 0.98 would turn it to −1.
    private const double MaxScore = 12;

    /// <summary>The θ that the recursion returns to.</summary>
    public double Level() => Omega / (1 - B);

    /// <summary>The squared Mahalanobis distance of a pair.</summary>
    public static double Distance(double rho, double x, double y) => (x - rho * y) * (x - rho * y) / (1 - rho * rho) + y * y;

    /// <summary>The derivative of the log density in θ, at two t values (normal scores for a Gaussian edge).</summary>
    public double Score(double rho, double x, double y)
    {
        var distance = Distance(rho, x, y);
        var weight = Nu is { } nu ? (nu + 2) / (nu + distance) : 1;
        return rho + weight * (x * y - rho * distance);
    }

    public double Next(double theta, double score) =>
        Math.Clamp(Omega + A * Math.Clamp(score, -MaxScore, MaxScore) + B * theta, -Copulas.Gaussian.MaxTheta, Copulas.Gaussian.MaxTheta);
}
