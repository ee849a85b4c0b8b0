using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Integration;
using StreamRisk.Numerics.Kernels;
using static StreamRisk.Numerics.Kernels.Lanes;
using Floats = System.Numerics.Vector<float>;

namespace StreamRisk.Models.Copulas;

/// <summary>
/// C(u, v) = −ln(1 + (e^−θu − 1)(e^−θv − 1)/(e^−θ − 1))/θ, with light tails. Reflecting both variables leaves it as it is, and
/// reflecting one negates θ. So it is worked with θ > 0 and u ≤ ½, where 1 − u loses no digits.
/// </summary>
internal sealed class Frank(double parameter) : Copula
{
    // The formulas are 0/0 at independence.
    private readonly float theta = (float)Math.Max(Math.Abs(parameter), 1e-6), direction = parameter < 0 ? -1 : 1;

    public static Family Family { get; } =
        Family.OfOneParameter("frank", "theta", rotates: false, theta => new Frank(theta), (-Math.Asinh(35), Math.Asinh(35), Math.Sinh));

    /// <summary>1 − 4(1 − D₁(θ))/θ, with Debye's function written so that a small θ does not cancel.</summary>
    public override double Tau => Math.Abs(parameter) < 0.01
        ? parameter / 9
        : 4 / (parameter * parameter) * GaussLegendreRule.Integrate(t => t / 2 / Math.Tanh(t / 2) - 1, 0, parameter, 64);

    [MethodImpl(Hot)]
    public override void LogDensity(Span<float> x, Span<float> y)
    {
        Span<Floats> u = stackalloc Floats[Vectors(x).Length], v = Vectors(y), result = Vectors(x);
        ToUniforms(x, y, u);
        var constant = theta * -ExpM1(new Floats(-theta));
        for (var i = 0; i < u.Length; i++)
        {
            var sum = Below(u[i], v[i]) + Above(u[i]);
            result[i] = Log(constant / sum / sum) - (u[i] + v[i]) * theta;
        }
    }

    [MethodImpl(Hot)]
    public override void H(Span<float> x, Span<float> given)
    {
        Span<Floats> u = stackalloc Floats[Vectors(x).Length], v = Vectors(given);
        ToUniforms(x, given, u);
        for (var i = 0; i < u.Length; i++)
        {
            Floats below = Below(u[i], v[i]), above = Above(u[i]);
            (u[i], v[i]) = (Vector.MinNative(below, above) / (below + above), above - below);
        }

        ToScores(u, v, Vectors(x));
    }

    [MethodImpl(Hot)]
    public override void HInverse(Span<float> w, Span<float> given)
    {
        Span<Floats> p = stackalloc Floats[Vectors(w).Length], v = Vectors(given);
        ToUniforms(w, given, p);
        Floats far = Exp(new Floats(-theta)), span = -ExpM1(new Floats(-theta));
        for (var i = 0; i < p.Length; i++)
        {
            // These are e^θu − 1 and e^θ(1 − u) − 1.
            Floats q = 1 - p[i], near = Exp(v[i] * -theta);
            Floats below = p[i] * span / (p[i] * far + q * near), above = q * span / (q * far + p[i] * (far / near));
            (p[i], v[i]) = (Vector.MinNative(below, above), above - below);
        }

        for (var i = 0; i < p.Length; i++)
        {
            p[i] = Log1P(p[i]) * (1 / theta);
        }

        ToScores(p, v, Vectors(w));
    }

    /// <summary>Gives x's sign to the results on its side of the median, and the opposite where <paramref name="sides"/> is negative.</summary>
    [MethodImpl(Hot)]
    private static void ToScores(Span<Floats> tails, Span<Floats> sides, Span<Floats> x)
    {
        for (var i = 0; i < x.Length; i++)
        {
            x[i] = TimesSign(NormalKernel.ScoreOfTail(tails[i]), x[i] ^ sides[i]);
        }
    }

    [MethodImpl(Hot)]
    private void ToUniforms(Span<float> x, Span<float> y, Span<Floats> u)
    {
        Span<Floats> a = Vectors(x), b = Vectors(y);
        for (var i = 0; i < a.Length; i++)
        {
            u[i] = NormalKernel.Tail(a[i]);
            b[i] = TimesSign(b[i] * -direction, a[i]);
        }

        NormalKernel.Cdf(y, y);
    }

    // h(u | v) = Below / (Below + Above).
    [MethodImpl(Inline)]
    private Floats Below(Floats u, Floats v) => Exp(v * -theta) * Vector.Abs(ExpM1(u * -theta));

    [MethodImpl(Inline)]
    private Floats Above(Floats u) => Exp(u * -theta) * Vector.Abs(ExpM1((u - 1) * theta));
}
