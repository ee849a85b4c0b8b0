using System.Runtime.CompilerServices;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Inference.Gibbs;

/// <summary>Marsaglia and Tsang's (2000) method, set up once for the many draws that share a shape.</summary>
internal readonly struct GammaVariate
{
    private readonly double shape, level, spread;

    public GammaVariate(double shape)
    {
        (this.shape, level) = (shape, (shape < 1 ? shape + 1 : shape) - 1.0 / 3);
        spread = 1 / Math.Sqrt(9 * level);
    }

    /// <summary>A draw with mean shape / rate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Draw(Rng random, double rate)
    {
        while (true)
        {
            var normal = random.NextNormal();
            double root = 1 + spread * normal, cube = root * root * root, square = normal * normal, uniform = random.NextDouble();
            if (root > 0 && (uniform < 1 - 0.0331 * square * square || Math.Log(uniform) < square / 2 + level * (1 - cube + Math.Log(cube))))
            {
                return level * cube / rate * (shape < 1 ? Math.Pow(random.NextDouble(), 1 / shape) : 1);
            }
        }
    }
}
