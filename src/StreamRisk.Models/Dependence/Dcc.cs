using StreamRisk.Numerics.Distributions;

namespace StreamRisk.Models.Dependence;

/// <summary>Both matrices are stored as a <see cref="Triangle"/>.</summary>
internal sealed record DccState(double A, double B, double[] Target, double[] Q);

/// <summary>Dynamic conditional correlation (Engle, 2002): Q ← (1 − a − b) Q̄ + a z zᵀ + b Q.</summary>
internal sealed class Dcc(DccState start) : IDependence
{
    private readonly double[] q = [.. start.Q];

    public bool IsDynamic => true;

    /// <summary>One element of Q.</summary>
    public static double Next(double a, double b, double target, double q, double product) => (1 - a - b) * target + a * product + b * q;

    public static double Shock(double uniform) => double.IsNaN(uniform) ? uniform : Normal.Quantile(Math.Clamp(uniform, 1e-15, 1 - 1e-15));

    /// <summary>The correlations of a column that has no shock stand still, so its elements follow the scale of the other column.</summary>
    public void Advance(ReadOnlySpan<double> uniforms)
    {
        var shocks = Array.ConvertAll(uniforms.ToArray(), Shock);
        double[] growth = [.. shocks.Select(GrowthOfScale)];
        for (int i = 0, index = 0; i < shocks.Length; i++)
        {
            for (var j = 0; j <= i; j++, index++)
            {
                var product = shocks[i] * shocks[j];
                q[index] = double.IsNaN(product) ? q[index] * growth[i] * growth[j] : Next(start.A, start.B, start.Target[index], q[index], product);
            }
        }
    }

    public void Draw(FixedPoints points, float[][] scores) => points.Gaussian.Draw((i, j) => Triangle.Correlation(q, i, j), scores);

    public IDependence AtRest() => new Dcc(start with { Q = start.Target });

    public DependenceState Save() => new(Dcc: start with { Q = [.. q] });

    public void Rewind(DependenceState saved) => saved.Dcc!.Q.CopyTo(q, 0);

    private double GrowthOfScale(double shock, int column)
    {
        var index = Triangle.Index(column, column);
        return double.IsNaN(shock) || q[index] <= 0 ? 1 : Math.Sqrt(Next(start.A, start.B, start.Target[index], q[index], shock * shock) / q[index]);
    }
}
