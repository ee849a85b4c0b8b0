using System.Numerics;

namespace StreamRisk.Numerics.Sampling;

/// <summary>The primitive polynomials over GF(2), as bit masks: x³ + x + 1 is 0b1011.</summary>
internal static class PrimitivePolynomials
{
    public static IEnumerable<uint> Ascending()
    {
        for (var degree = 1; degree < 31; degree++)
        {
            var period = (1u << degree) - 1;
            var shorterPeriods = PrimeFactors(period).Select(factor => period / factor).ToArray();
            for (var polynomial = (1u << degree) + 1; polynomial < 2u << degree; polynomial += 2)
            {
                if (PowerOfX(period, polynomial) == 1 && shorterPeriods.All(shorter => PowerOfX(shorter, polynomial) != 1))
                {
                    yield return polynomial;
                }
            }
        }
    }

    private static IEnumerable<uint> PrimeFactors(uint odd)
    {
        for (var factor = 3u; odd > 1; factor += 2)
        {
            for (; odd % factor == 0; odd /= factor)
            {
                yield return factor;
            }
        }
    }

    private static uint PowerOfX(uint exponent, uint modulus)
    {
        var power = 1u;
        for (var bit = BitOperations.Log2(exponent); bit >= 0; bit--)
        {
            power = Multiply(power, power, modulus);
            power = (exponent >> bit & 1) == 1 ? Multiply(power, 0b10, modulus) : power;
        }

        return power;
    }

    private static uint Multiply(uint a, uint b, uint modulus)
    {
        var product = 0u;
        for (; b != 0; b >>= 1)
        {
            product ^= (b & 1) * a;
            a = Math.Min(a << 1, a << 1 ^ modulus);
        }

        return product;
    }
}
