using MathNet.Numerics.Distributions;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Engine.Tests.Pricing;

internal static class HeavyTails
{
    /// <summary>Draws of a t with 3 degrees of freedom.</summary>
    public static float[] Row(Rng rng, int count, double deviation) =>
        [.. StudentT.Samples(rng, 0, 1, 3).Take(count).Select(draw => (float)(draw * deviation / Math.Sqrt(3)))];

    /// <summary>VaR and ES at 95% and 99%, long and then short.</summary>
    public static double[] Risk(IEnumerable<double> pnl) =>
    [
        .. from side in new[] { -1, 1 }
           let losses = pnl.Select(each => side * each).OrderDescending().ToArray()
           from count in new[] { losses.Length / 20, losses.Length / 100 }
           from figure in new[] { losses[count], losses[..count].Average() }
           select figure,
    ];
}
