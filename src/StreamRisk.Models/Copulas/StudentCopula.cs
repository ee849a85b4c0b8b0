using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using StreamRisk.Numerics.Distributions;
using StreamRisk.Numerics.Kernels;
using StreamRisk.Numerics.Optimisation;
using static StreamRisk.Numerics.Kernels.Lanes;
using Floats = System.Numerics.Vector<float>;

namespace StreamRisk.Models.Copulas;

/// <summary>The t copula. Given one t variable y, the other is a t of ν + 1 degrees about ρy.</summary>
internal sealed class StudentCopula(double rho, StudentTKernel margin, StudentTKernel conditional) : Copula
{
    private const double MinNu = 2, MaxNu = 50;

    private readonly float slope = (float)rho, nu = (float)margin.Nu, shrink = (float)((1 - rho * rho) / (margin.Nu + 1));

    public static Family Family { get; } =
        new("student", ["rho", "nu"], Rotates: false, p => new StudentCopula(p[0], new(p[1]), new(p[1] + 1)), (a, b, _) => Estimate(a, b));

    public override double Tau => 2 / Math.PI * Math.Asin(rho);

    public override (double Lower, double Upper) TailDependence
    {
        get
        {
            var both = 2 * StudentT.Cdf(-Math.Sqrt(conditional.Nu * (1 - rho) / (1 + rho)), conditional.Nu);
            return (both, both);
        }
    }

    /// <summary>The ν that maximises a log likelihood, sought in 1/ν.</summary>
    public static (double Nu, double LogLikelihood) BestNu(Func<double, double> logLikelihood)
    {
        var (inverse, value) = Brent.Maximise(inverse => logLikelihood(1 / inverse), 1 / MaxNu, 1 / MinNu, 2e-4);
        return (1 / inverse, value);
    }

    /// <summary>The same copula with another correlation, at no cost of new kernels.</summary>
    public StudentCopula With(double correlation) => new(correlation, margin, conditional);

    public override void LogDensity(Span<float> x, Span<float> y)
    {
        Span<float> margins = stackalloc float[x.Length];
        margin.FromNormal(x, x);
        margin.FromNormal(y, y);
        MarginTerms(margin.Nu, x, y, margins);
        JointTerms(rho, margin.Nu, x, y, x);
        TensorPrimitives.Add(x, margins, x);
    }

    [MethodImpl(Hot)]
    public override void H(Span<float> x, Span<float> given)
    {
        margin.FromNormal(x, x);
        margin.FromNormal(given, given);
        Span<Floats> a = Vectors(x), b = Vectors(given);
        for (var i = 0; i < a.Length; i++)
        {
            a[i] = (a[i] - b[i] * slope) / Scale(b[i]);
        }

        conditional.ToNormal(x, x);
    }

    [MethodImpl(Hot)]
    public override void HInverse(Span<float> w, Span<float> given)
    {
        conditional.FromNormal(w, w);
        margin.FromNormal(given, given);
        Span<Floats> a = Vectors(w), b = Vectors(given);
        for (var i = 0; i < a.Length; i++)
        {
            a[i] = a[i] * Scale(b[i]) + b[i] * slope;
        }

        margin.ToNormal(w, w);
    }

    /// <summary>Minus the log densities of two t values.</summary>
    [MethodImpl(Hot)]
    public static void MarginTerms(double nu, Span<float> x, Span<float> y, Span<float> into)
    {
        var (inverse, power, constant) = ((float)(1 / nu), (float)(0.5 * (nu + 1)), (float)(-2 * StudentT.LogPeak(nu)));
        Span<Floats> a = Vectors(x), b = Vectors(y), result = Vectors(into);
        for (var i = 0; i < a.Length; i++)
        {
            Floats p = a[i] * a[i] * inverse, q = b[i] * b[i] * inverse;
            result[i] = Log1P(p + q + p * q) * power + constant;
        }
    }

    /// <summary>The log density of the bivariate t.</summary>
    [MethodImpl(Hot)]
    private static void JointTerms(double rho, double nu, Span<float> x, Span<float> y, Span<float> into)
    {
        var (slope, across, along) = ((float)rho, (float)(1 / (nu * (1 - rho * rho))), (float)(1 / nu));
        var (power, constant) = ((float)(0.5 * (nu + 2)), (float)(-Math.Log(2 * Math.PI) - 0.5 * Math.Log(1 - rho * rho)));
        Span<Floats> a = Vectors(x), b = Vectors(y), result = Vectors(into);
        for (var i = 0; i < a.Length; i++)
        {
            var residual = a[i] - b[i] * slope;
            result[i] = constant - Log1P(residual * residual * across + b[i] * b[i] * along) * power;
        }
    }

    /// <summary>Profiles ρ out, since only a change of ν needs new t values.</summary>
    private static double[] Estimate(float[] first, float[] second)
    {
        var length = Padded(first.Length);
        float[] x = new float[length], y = new float[length], terms = new float[length];
        var bestNu = BestNu(nu => Profile(nu).LogLikelihood).Nu;
        return [Profile(bestNu).Rho, bestNu];

        (double Rho, double LogLikelihood) Profile(double nu)
        {
            var kernel = new StudentTKernel(nu);
            kernel.FromNormal(first, x);
            kernel.FromNormal(second, y);
            var (theta, joint) = Brent.Maximise(
                theta =>
                {
                    JointTerms(Math.Tanh(theta), nu, x, y, terms);
                    return Sum(terms.AsSpan(0, first.Length));
                },
                -Gaussian.MaxTheta, Gaussian.MaxTheta, 2e-4);
            MarginTerms(nu, x, y, terms);
            return (Math.Tanh(theta), joint + Sum(terms.AsSpan(0, first.Length)));
        }
    }

    [MethodImpl(Inline)]
    private Floats Scale(Floats given) => Vector.SquareRoot(MultiplyAdd(given, given, nu) * shrink);
}
