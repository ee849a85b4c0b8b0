using System.Numerics;

namespace StreamRisk.Numerics.Sampling;

/// <summary>
/// xoshiro256++ (Blackman and Vigna, 2019). Unlike a seeded <see cref="Random"/>, its sequence is fixed for good,
/// which stored state and repeatable backtests rely on. It derives from <see cref="Random"/> so that MathNet's
/// samplers accept it.
/// </summary>
internal sealed class Rng : Random
{
    private const ulong Golden = 0x9E3779B97F4A7C15;
    private ulong s0, s1, s2, s3;

    public Rng(ulong seed) => (s0, s1, s2, s3) = (Derive(seed, 0), Derive(seed, 1), Derive(seed, 2), Derive(seed, 3));

    /// <summary>The seed of an independent stream, such as one chain or one symbol (SplitMix64).</summary>
    public static ulong Derive(ulong seed, long stream) => Mix(Mix(seed + Golden) + ((ulong)stream + 1) * Golden);

    public ulong NextBits()
    {
        var result = BitOperations.RotateLeft(s0 + s3, 23) + s0;
        var shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    /// <summary>Uniform on the open interval (0, 1), so that its logarithm and any quantile of it are finite.</summary>
    public override double NextDouble() => ((NextBits() >> 12) + 0.5) / (1UL << 52);

    public override int Next(int maxValue) => (int)Math.BigMul(NextBits(), (ulong)maxValue, out _);

    /// <summary>A standard normal, by Marsaglia's polar method.</summary>
    public double NextNormal()
    {
        while (true)
        {
            double x = 2 * NextDouble() - 1, y = 2 * NextDouble() - 1, square = x * x + y * y;
            if (square < 1)
            {
                return x * Math.Sqrt(-2 * Math.Log(square) / square);
            }
        }
    }

    protected override double Sample() => NextDouble();

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
