using System.Numerics;
using System.Runtime.CompilerServices;

namespace StreamRisk.Models.Volatility;

/// <summary>One step of many simulated paths that share their coefficients.</summary>
internal static class GjrPaths
{
    /// <summary>A return is mean + unit × √variance × shock. <paramref name="returns"/> may be <paramref name="shocks"/> itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Step(in Gjr gjr, float mean, float unit, ReadOnlySpan<float> shocks, Span<float> variances, Span<float> returns)
    {
        float omega = (float)gjr.Omega, onRise = (float)gjr.Alpha, onFall = (float)(gjr.Alpha + gjr.Gamma), beta = (float)gjr.Beta;
        var path = 0;
        for (; path + Vector<float>.Count <= shocks.Length; path += Vector<float>.Count)
        {
            var variance = new Vector<float>(variances[path..]);
            var deviation = Vector.SquareRoot(variance) * new Vector<float>(shocks[path..]);
            var weight = Vector.ConditionalSelect(Vector.LessThan(deviation, Vector<float>.Zero), new Vector<float>(onFall), new Vector<float>(onRise));
            (new Vector<float>(omega) + weight * deviation * deviation + beta * variance).CopyTo(variances[path..]);
            (new Vector<float>(mean) + unit * deviation).CopyTo(returns[path..]);
        }

        for (; path < shocks.Length; path++)
        {
            var deviation = MathF.Sqrt(variances[path]) * shocks[path];
            variances[path] = omega + (deviation < 0 ? onFall : onRise) * deviation * deviation + beta * variances[path];
            returns[path] = mean + unit * deviation;
        }
    }
}
