using System.Runtime.CompilerServices;
using StreamRisk.Numerics.Kernels;
using static StreamRisk.Numerics.Kernels.Lanes;
using Floats = System.Numerics.Vector<float>;

namespace StreamRisk.Models.Copulas;

/// <summary>C(u, v) = (u^−θ + v^−θ − 1)^(−1/θ), with a heavy lower tail. It is worked in x = −ln u and y = −ln v.</summary>
internal sealed class Clayton(double parameter) : Copula
{
    private readonly float theta = (float)parameter;

    public static Family Family { get; } =
        Family.OfOneParameter("clayton", "theta", rotates: true, theta => new Clayton(theta), (1e-4, Math.Asinh(28), Math.Sinh));

    public override double Tau => parameter / (parameter + 2);

    public override (double Lower, double Upper) TailDependence => (Math.Pow(2, -1 / parameter), 0);

    [MethodImpl(Hot)]
    public override void LogDensity(Span<float> x, Span<float> y)
    {
        NormalKernel.ToExponential(x, x);
        NormalKernel.ToExponential(y, y);
        var constant = (float)Math.Log(1 + parameter);
        Span<Floats> a = Vectors(x), b = Vectors(y);
        for (var i = 0; i < a.Length; i++)
        {
            (a[i], b[i]) = (a[i] + (a[i] - b[i]) * theta + constant, LogExpM1(a[i] * theta) - b[i] * theta);
        }

        for (var i = 0; i < a.Length; i++)
        {
            a[i] -= Log1PExp(b[i]) * (2 + 1 / theta);
        }
    }

    // h = (1 + v^θ (u^−θ − 1))^−(1 + 1/θ), and its inverse has the same form.
    public override void H(Span<float> x, Span<float> given) => Transform(x, theta, given, -theta, 1 + 1 / theta);

    public override void HInverse(Span<float> w, Span<float> given) => Transform(w, theta / (1 + theta), given, theta, 1 / theta);

    /// <summary>power × ln(1 + e^(yWeight × y) (e^(xWeight × x) − 1)).</summary>
    [MethodImpl(Hot)]
    private static void Transform(Span<float> x, float xWeight, Span<float> y, float yWeight, float power)
    {
        NormalKernel.ToExponential(x, x);
        NormalKernel.ToExponential(y, y);
        Span<Floats> a = Vectors(x), b = Vectors(y);
        for (var i = 0; i < a.Length; i++)
        {
            a[i] = LogExpM1(a[i] * xWeight) + b[i] * yWeight;
        }

        for (var i = 0; i < a.Length; i++)
        {
            a[i] = Log1PExp(a[i]) * power;
        }

        NormalKernel.FromExponential(x, x);
    }
}
