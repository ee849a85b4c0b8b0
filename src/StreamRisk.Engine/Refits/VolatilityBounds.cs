using System.Numerics;
using System.Runtime.InteropServices;
using StreamRisk.Engine.Factors;

namespace StreamRisk.Engine.Refits;

/// <summary>
/// Bends the scenarios of an implied volatility toward a ceiling and a floor. A model of log returns knows no level, and after a spike it
/// would compound a volatility of 40% into one of 1,000%. A real one is pulled back, and the harder the higher it stands.
/// </summary>
internal static class VolatilityBounds
{
    // From 1990 on, the VIX's logarithm rose by at most 0.77 in a day, and by 1.2 in ten.
    private const double InADay = 0.9;
    private const double GrowthWithDays = 0.2;

    // Half of what it stands above its median is taken off, down to this.
    private const double Pull = 0.5;
    private const double Least = 0.55;

    /// <param name="moves">Log returns, which are still to be multiplied by <paramref name="scale"/>.</param>
    /// <param name="days">Of the horizon.</param>
    public static void Apply(Span<float> moves, double scale, Factor factor, DateTime time, double days)
    {
        var closes = factor.Log.Prices;
        if (closes.Length < 2 || factor.Tape.At(time) is not { } now || scale == 0)
        {
            return;
        }

        var largest = closes.Zip(closes.Skip(1), (from, to) => Math.Abs(Math.Log(to / from))).Max();
        var usual = InADay * Math.Pow(Math.Max(days, 1), GrowthWithDays);
        Array.Sort(closes);
        var height = Math.Max(Math.Log(now.Price / closes[closes.Length / 2]), 0);
        var rise = Math.Max(Math.Max(usual - Pull * height, Least), largest);
        Bend(moves, (float)(Math.Max(usual, largest) / scale), (float)(rise / scale));
    }

    /// <summary>Leaves a move as it is up to half its bound.</summary>
    private static void Bend(Span<float> moves, float fall, float rise)
    {
        var vectors = MemoryMarshal.Cast<float, Vector<float>>(moves);
        var nearest = new Vector<float>(0.5f * Math.Min(fall, rise));
        for (var index = 0; index <= vectors.Length; index++)
        {
            if (index == vectors.Length || Vector.GreaterThanAny(Vector.Abs(vectors[index]), nearest))
            {
                var start = index * Vector<float>.Count;
                foreach (ref var move in moves[start..Math.Min(start + Vector<float>.Count, moves.Length)])
                {
                    move = move > 0 ? Bent(move, 0.5f * rise) : -Bent(-move, 0.5f * fall);
                }
            }
        }
    }

    private static float Bent(float size, float knee) => size <= knee ? size : knee * (1 + MathF.Tanh(size / knee - 1));
}
