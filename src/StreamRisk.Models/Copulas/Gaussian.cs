using System.Runtime.CompilerServices;
using static StreamRisk.Numerics.Kernels.Lanes;
using Floats = System.Numerics.Vector<float>;

namespace StreamRisk.Models.Copulas;

internal sealed class Gaussian(double rho) : Copula
{
    /// <summary>The largest atanh ρ that a fit may give, ρ = 0.9999: nearer to 1, ranks can no longer tell two series apart.</summary>
    public const double MaxTheta = 5;

    private readonly float slope = (float)rho, spread = (float)Math.Sqrt(1 - rho * rho);

    public static Family Family { get; } =
        Family.OfOneParameter("gaussian", "rho", rotates: false, rho => new Gaussian(rho), (-MaxTheta, MaxTheta, Math.Tanh));

    public override double Tau => 2 / Math.PI * Math.Asin(rho);

    [MethodImpl(Hot)]
    public override void LogDensity(Span<float> x, Span<float> y)
    {
        var constant = (float)(-0.5 * Math.Log(1 - rho * rho));
        Span<Floats> a = Vectors(x), b = Vectors(y);
        for (var i = 0; i < a.Length; i++)
        {
            var residual = (a[i] - b[i] * slope) / spread;
            a[i] = (a[i] * a[i] - residual * residual) * 0.5f + constant;
        }
    }

    public override void H(Span<float> x, Span<float> given) => Combine(x, 1 / spread, given, -slope / spread);

    public override void HInverse(Span<float> w, Span<float> given) => Combine(w, spread, given, slope);

    [MethodImpl(Hot)]
    private static void Combine(Span<float> x, float xWeight, Span<float> y, float yWeight)
    {
        Span<Floats> a = Vectors(x), b = Vectors(y);
        for (var i = 0; i < a.Length; i++)
        {
            a[i] = a[i] * xWeight + b[i] * yWeight;
        }
    }
}
