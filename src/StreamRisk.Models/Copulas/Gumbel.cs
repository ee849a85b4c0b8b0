using System.Numerics;
using System.Runtime.CompilerServices;
using StreamRisk.Numerics.Kernels;
using static StreamRisk.Numerics.Kernels.Lanes;
using Floats = System.Numerics.Vector<float>;

namespace StreamRisk.Models.Copulas;

/// <summary>
/// C(u, v) = exp(−A) with A = (x^θ + y^θ)^(1/θ), x = −ln u and y = −ln v. Its upper tail is heavy.
/// With r = ln(A/y), −ln h(u | v) = y(eʳ − 1) + (θ − 1)r.
/// </summary>
internal sealed class Gumbel(double parameter) : Copula
{
    private const int HalleySteps = 3;

    private readonly float theta = (float)parameter, excess = (float)(parameter - 1), inverse = (float)(1 / parameter);

    public static Family Family { get; } =
        Family.OfOneParameter("gumbel", "theta", rotates: true, theta => new Gumbel(theta), (1e-4, Math.Log(50), Math.Exp));

    public override double Tau => 1 - 1 / parameter;

    public override (double Lower, double Upper) TailDependence => (0, 2 - Math.Pow(2, 1 / parameter));

    [MethodImpl(Hot)]
    public override void LogDensity(Span<float> x, Span<float> y)
    {
        Span<Floats> a = Vectors(x), b = Vectors(y), r = stackalloc Floats[a.Length];
        FindR(x, y, r);
        for (var i = 0; i < a.Length; i++)
        {
            var rise = b[i] * ExpM1(r[i]);
            a[i] += (Log(a[i] / b[i]) - r[i] * 2) * excess - rise;
            b[i] += rise;
        }

        for (var i = 0; i < a.Length; i++)
        {
            a[i] += Log1P(excess / b[i]);
        }
    }

    [MethodImpl(Hot)]
    public override void H(Span<float> x, Span<float> given)
    {
        Span<Floats> r = Vectors(x), y = Vectors(given);
        FindR(x, given, r);
        for (var i = 0; i < r.Length; i++)
        {
            r[i] = y[i] * ExpM1(r[i]) + r[i] * excess;
        }

        NormalKernel.FromExponential(x, x);
    }

    [MethodImpl(Hot)]
    public override void HInverse(Span<float> w, Span<float> given)
    {
        NormalKernel.ToExponential(w, w);
        NormalKernel.ToExponential(given, given);
        Span<Floats> e = Vectors(w), y = Vectors(given), r = stackalloc Floats[e.Length];

        // Each of the equation's two terms alone bounds r from above.
        for (var i = 0; i < r.Length; i++)
        {
            r[i] = Vector.MinNative(Log1P(e[i] / y[i]), e[i] / (y[i] + excess));
        }

        for (var step = 0; step < HalleySteps; step++)
        {
            for (var i = 0; i < r.Length; i++)
            {
                var rise = y[i] * ExpM1(r[i]);
                var slope = rise + y[i] + excess;
                var miss = rise + r[i] * excess - e[i];
                r[i] -= miss * slope / (slope * slope - miss * (rise + y[i]) * 0.5f);
            }
        }

        for (var i = 0; i < r.Length; i++)
        {
            r[i] = LogExpM1(r[i] * theta) * inverse;
        }

        for (var i = 0; i < r.Length; i++)
        {
            e[i] = y[i] * Exp(r[i]);
        }

        NormalKernel.FromExponential(w, w);
    }

    /// <summary>Turns both rows of scores into exponentials on the way.</summary>
    [MethodImpl(Hot)]
    private void FindR(Span<float> x, Span<float> y, Span<Floats> r)
    {
        NormalKernel.ToExponential(x, x);
        NormalKernel.ToExponential(y, y);
        Span<Floats> a = Vectors(x), b = Vectors(y);
        for (var i = 0; i < r.Length; i++)
        {
            r[i] = Log(a[i] / b[i]) * theta;
        }

        for (var i = 0; i < r.Length; i++)
        {
            r[i] = Log1PExp(r[i]) * inverse;
        }
    }
}
