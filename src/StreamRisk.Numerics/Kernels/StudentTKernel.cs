using System.Numerics;
using System.Runtime.CompilerServices;
using StreamRisk.Numerics.Distributions;
using static StreamRisk.Numerics.Kernels.Lanes;
using Floats = System.Numerics.Vector<float>;

namespace StreamRisk.Numerics.Kernels;

/// <summary>
/// Student's t of scale 1 and one ν ≥ 1, over floats that are not NaN. With w² = ν ln(1 + t²/ν), the ratio of w to the normal score
/// of t is nearly constant (Wallace, 1959), so a short polynomial gives it. Making a kernel costs thirty or so exact cdfs.
/// Each method may work in place, and saturates at <see cref="NormalKernel.Limit"/>.
/// </summary>
internal sealed class StudentTKernel
{
    private const float MaxSquare = NormalKernel.Limit * NormalKernel.Limit;

    // Places the variable where the ratio is nearest to a polynomial.
    private const float Offset = 18;

    private readonly FromNormalMap fromNormal;
    private readonly ToNormalMap toNormal;

    public StudentTKernel(double nu)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(nu, 1);
        Nu = nu;
        var maxLog = LogTerm(MaxSquare);
        var maxT = Math.Sqrt(nu * (Math.Exp(maxLog) - 1));
        fromNormal = new((float)nu, OverSquares(square => LogTerm(square) / square, MaxSquare));
        toNormal = new((float)nu, (float)maxT, OverSquares(square => Score(square) / Math.Sqrt(square), nu * maxLog));

        double LogTerm(double squaredScore) => Math.Log(1 + Math.Pow(StudentT.Quantile(Normal.Cdf(-Math.Sqrt(squaredScore)), nu), 2) / nu);

        double Score(double squaredW) => -Normal.Quantile(StudentT.Cdf(-Math.Sqrt(nu * (Math.Exp(squaredW / nu) - 1)), nu));
    }

    public double Nu { get; }

    /// <summary>The t quantile of Φ(z).</summary>
    public void FromNormal(ReadOnlySpan<float> scores, Span<float> into) => Map(fromNormal, scores, into);

    /// <summary>The normal score of the t cdf.</summary>
    public void ToNormal(ReadOnlySpan<float> values, Span<float> into) => Map(toNormal, values, into);

    private static Interpolant OverSquares(Func<double, double> function, double maxSquare) =>
        new(s => function(1 / s - Offset), 1 / (Offset + maxSquare), 1 / Offset);

    private readonly struct FromNormalMap(float nu, Interpolant ratio) : ILaneMap
    {
        [MethodImpl(Inline)]
        public Floats Apply(Floats x)
        {
            var square = Vector.MinNative(x * x, new Floats(MaxSquare));
            return TimesSign(Vector.SquareRoot(ExpM1(square * ratio.At(1 / (square + Offset))) * nu), x);
        }
    }

    private readonly struct ToNormalMap(float nu, float maxT, Interpolant ratio) : ILaneMap
    {
        private readonly float inverseNu = 1 / nu;

        [MethodImpl(Inline)]
        public Floats Apply(Floats x)
        {
            var square = Log1P(Vector.MinNative(x * x, new Floats(maxT * maxT)) * inverseNu) * nu;
            return TimesSign(Vector.SquareRoot(square) * ratio.At(1 / (square + Offset)), x);
        }
    }
}
