using StreamRisk.Numerics.Distributions;

namespace StreamRisk.Models.Dependence;

/// <summary>Both matrices are stored as a <see cref="Triangle"/>.</summary>
internal sealed record DccState(double A, double B, double[] Target, double[] Q);

/// <summary>Dynamic conditional correlation (Engle, 2002): Q ← (1 − a − b) Q̄ + a z zᵀ + b Q.</summary>
internal sealed class Dcc(DccState start) : IDependence
{
    private readonly double[] q = [.. start.Q];

    public bool IsDynamic => true;

    /// <summary>One element of Q. A missing shock leaves it as it is.</summary>
    public static double Next(double a, double b, double target, double q, double product) =>
        double.IsNaN(product) ? q : (1 - a - b) * target + a * product + b * q;

    public static double Shock(double uniform) => double.IsNaN(uniform) ? uniform : Normal.Quantile(Math.Clamp(uniform, 1e-15, 1 - 1e-15));

    public void Advance(ReadOnlySpan<double> uniforms)
    {
        var shocks = Array.ConvertAll(uniforms.ToArray(), Shock);
        for (int i = 0, index = 0; i < shocks.Length; i++)
        {
            for (var j = 0; j <= i; j++, index++)
            {
                q[index] = Next(start.A, start.B, start.Target[index], q[index], shocks[i] * shocks[j]);
            }
        }
    }

    public void Draw(FixedPoints points, float[][] scores) => points.Gaussian.Draw((i, j) => Triangle.Correlation(q, i, j), scores);

    public IDependence AtRest() => new Dcc(start with { Q = start.Target });

    public DependenceState Save() => new(Dcc: start with { Q = [.. q] });
}
