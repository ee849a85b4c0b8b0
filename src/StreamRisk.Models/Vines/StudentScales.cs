using System.Numerics;
using MathNet.Numerics;
using StreamRisk.Numerics.Distributions;
using StreamRisk.Numerics.Kernels;

namespace StreamRisk.Models.Vines;

/// <summary>The scale that all the variables of a multivariate t share in a scenario.</summary>
internal static class StudentScales
{
    private const float Reach = 5;

    /// <summary>√((ν + distance) / χ²) with ν + <paramref name="known"/> degrees of freedom, at each normal score. All are 1 without a ν.</summary>
    public static float[] Of(double? freedom, float[] points, float[] distances, int known)
    {
        if (freedom is not { } nu)
        {
            return [.. points.Select(_ => 1f)];
        }

        // One polynomial across both tails is too coarse for a small ν.
        Interpolant lower = new(LogChiSquared, -Reach, 0), upper = new(LogChiSquared, 0, Reach);
        return [.. points.Zip(distances, (z, distance) =>
            (float)Math.Sqrt((nu + distance) / Math.Exp((z < 0 ? lower : upper).At(new Vector<float>(Math.Clamp(z, -Reach, Reach)))[0])))];

        double LogChiSquared(double z) => Math.Log(2 * SpecialFunctions.GammaLowerRegularizedInv(0.5 * (nu + known), Normal.Cdf(z)));
    }
}
