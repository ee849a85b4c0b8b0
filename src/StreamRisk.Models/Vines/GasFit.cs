using StreamRisk.Models.Copulas;
using StreamRisk.Numerics.Kernels;
using StreamRisk.Numerics.Optimisation;

namespace StreamRisk.Models.Vines;

/// <summary>Two rows of normal scores under a moving correlation, for one ν.</summary>
internal sealed class GasFit
{
    private const double MaxA = 0.25;

    // The likelihood is flat and often has two peaks in B, so B comes from a grid.
    private static readonly double[] Persistences = [0.8, 0.9, 0.95, 0.97, 0.98, 0.99, 0.995];

    private readonly double? nu;
    private readonly float[] x, y;
    private readonly double[] rhos;
    private readonly double marginTerms;

    private GasFit(float[] first, float[] second, double? nu)
    {
        (this.nu, rhos) = (nu, new double[first.Length]);
        (x, y) = (new float[Lanes.Padded(first.Length)], new float[Lanes.Padded(first.Length)]);
        first.CopyTo(x, 0);
        second.CopyTo(y, 0);
        if (nu is not { } degrees)
        {
            marginTerms = 0.5 * first.Concat(second).Sum(z => (double)z * z);
            return;
        }

        var kernel = new StudentTKernel(degrees);
        var terms = new float[x.Length];
        kernel.FromNormal(x, x);
        kernel.FromNormal(y, y);
        StudentCopula.MarginTerms(degrees, x, y, terms);
        marginTerms = Lanes.Sum(terms.AsSpan(0, first.Length)) - first.Length * Math.Log(2 * Math.PI);
    }

    /// <summary>Maximum likelihood, one coefficient at a time, from a static Gaussian or t fit.</summary>
    public static FittedEdge From(PairSpec start, float[] first, float[] second)
    {
        var fit = new GasFit(first, second, start.Family == StudentCopula.Family.Name ? start.Parameters[1] : null);
        var level = Math.Atanh(start.Parameters[0]);
        var (a, b, _) = Persistences.Select(b => fit.BestA(level, b)).MaxBy(best => best.LogLikelihood);
        level = Brent.Maximise(trial => fit.Filter(trial, a, b).LogLikelihood, level - 0.5, level + 0.5, 2e-3).At;
        if (fit.nu is not null)
        {
            fit = new GasFit(first, second, StudentCopula.BestNu(nu => new GasFit(first, second, nu).Filter(level, a, b).LogLikelihood).Nu);
        }

        var (gas, logLikelihood, theta) = fit.Filter(level, fit.BestA(level, b).A, b);
        var copula = start with { Parameters = fit.nu is { } fitted ? [fit.rhos.Average(), fitted] : [fit.rhos.Average()] };
        return new FittedEdge(copula, logLikelihood, fit.H(fit.x, fit.y), fit.H(fit.y, fit.x), gas, theta);
    }

    private (double A, double B, double LogLikelihood) BestA(double level, double b)
    {
        var (root, logLikelihood) = Brent.Maximise(root => Filter(level, root * root, b).LogLikelihood, 0, Math.Sqrt(MaxA), 4e-3);
        return (root * root, b, logLikelihood);
    }

    /// <summary>Leaves each bar's correlation, known before that bar, in <see cref="rhos"/>.</summary>
    private (Gas Gas, double LogLikelihood, double NextTheta) Filter(double level, double a, double b)
    {
        var gas = new Gas(level * (1 - b), a, b, nu);
        double theta = gas.Next(level, 0), sum = marginTerms;
        for (var t = 0; t < rhos.Length; t++)
        {
            var rho = rhos[t] = 1 - 2 / (Math.Exp(2 * theta) + 1);
            var distance = Gas.Distance(rho, x[t], y[t]);
            sum -= 0.5 * (Math.Log(1 - rho * rho) + (nu is { } degrees ? (degrees + 2) * Math.Log(1 + distance / degrees) : distance));
            theta = gas.Next(theta, gas.Score(rho, x[t], y[t]));
        }

        return (gas, sum, theta);
    }

    private float[] H(float[] values, float[] given)
    {
        var residuals = new float[rhos.Length];
        for (var t = 0; t < rhos.Length; t++)
        {
            var variance = (1 - rhos[t] * rhos[t]) * ((nu + given[t] * given[t]) / (nu + 1) ?? 1);
            residuals[t] = (float)((values[t] - rhos[t] * given[t]) / Math.Sqrt(variance));
        }

        if (nu is { } degrees)
        {
            new StudentTKernel(degrees + 1).ToNormal(residuals, residuals);
        }

        return residuals;
    }
}
