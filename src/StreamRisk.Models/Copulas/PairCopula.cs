using System.Numerics.Tensors;
using StreamRisk.Numerics.Kernels;

namespace StreamRisk.Models.Copulas;

/// <summary>
/// A copula in a rotation, over normal scores of any length. 90° reflects the first variable, 270° the second and 180° both.
/// A result may be written over either argument.
/// </summary>
internal sealed class PairCopula(Copula copula, int rotation = 0)
{
    // Two chunks and a family's own scratch stay in the first-level cache from one pass to the next.
    private const int Chunk = 512;

    private enum Function { LogDensity, H, HInverse }

    public double Tau => Sign(Side.First) * Sign(Side.Second) * copula.Tau;

    /// <summary>In the corners where both variables are low, and where both are high.</summary>
    public (double Lower, double Upper) TailDependence => rotation switch
    {
        0 => copula.TailDependence,
        180 => (copula.TailDependence.Upper, copula.TailDependence.Lower),
        _ => (0, 0),
    };

    public void LogDensity(ReadOnlySpan<float> first, ReadOnlySpan<float> second, Span<float> into) =>
        Apply(Function.LogDensity, Side.First, first, second, into);

    /// <summary>The distribution of the variable on one side, given the other.</summary>
    public void H(Side side, ReadOnlySpan<float> x, ReadOnlySpan<float> given, Span<float> into) => Apply(Function.H, side, x, given, into);

    public void HInverse(Side side, ReadOnlySpan<float> w, ReadOnlySpan<float> given, Span<float> into) => Apply(Function.HInverse, side, w, given, into);

    public double LogLikelihood(ReadOnlySpan<float> first, ReadOnlySpan<float> second)
    {
        Span<float> densities = stackalloc float[Chunk];
        var sum = 0.0;
        for (var start = 0; start < first.Length; start += Chunk)
        {
            var count = Math.Min(Chunk, first.Length - start);
            LogDensity(first.Slice(start, count), second.Slice(start, count), densities);
            sum += Lanes.Sum(densities[..count]);
        }

        return sum;
    }

    private float Sign(Side side) => rotation == 180 || rotation == (side == Side.First ? 90 : 270) ? -1 : 1;

    private void Apply(Function function, Side side, ReadOnlySpan<float> values, ReadOnlySpan<float> others, Span<float> into)
    {
        var (sign, otherSign) = (Sign(side), Sign(side.Opposite()));
        Span<float> scratch = stackalloc float[2 * Lanes.Padded(Math.Min(Chunk, values.Length))];
        for (var start = 0; start < values.Length; start += Chunk)
        {
            var count = Math.Min(Chunk, values.Length - start);
            var x = scratch[..Lanes.Padded(count)];
            var y = scratch.Slice(x.Length, x.Length);
            TensorPrimitives.Multiply(values.Slice(start, count), sign, x);
            TensorPrimitives.Multiply(others.Slice(start, count), otherSign, y);
            switch (function)
            {
                case Function.LogDensity: copula.LogDensity(x, y); break;
                case Function.H: copula.H(x, y); break;
                default: copula.HInverse(x, y); break;
            }

            TensorPrimitives.Multiply(x[..count], function == Function.LogDensity ? 1 : sign, into.Slice(start, count));
        }
    }
}
