using System.Numerics.Tensors;
using StreamRisk.Engine.Factors;
using StreamRisk.Engine.Options;

namespace StreamRisk.Engine.Derived;

/// <summary>How the logarithm of one option's volatility moves: with a symbol, with a surface's two factors, or not at all.</summary>
/// <param name="Near">The symbol, or the surface's first factor.</param>
/// <param name="Leverage">Its correlation with the underlying, for while it has no history of its own.</param>
internal readonly record struct VolatilityMoves(int? Near, int? Far, Loadings Loadings, double Leverage)
{
    /// <summary>The correlation of a share's or an index's implied volatility with its price.</summary>
    public const double UsualLeverage = -0.7;

    // A large move of either sign raises an implied volatility.
    private const double Convexity = 0.3;

    // A borrowed move is at most fourfold, as that of the VIX was in March 2020.
    private const float Widest = 1.4f;

    public static VolatilityMoves None => default;

    public bool IsFixed => Loadings.Size == 0;

    public int[] Factors => [.. new[] { Near, Far }.OfType<int>()];

    public bool BorrowsIn(FactorScenarios scenarios) => !IsFixed && !(Near is { } near && scenarios.Covers(near) && scenarios.Covers(Far ?? near));

    /// <summary>
    /// Writes its log change in each scenario. One that is borrowed is as wide, in points, as the underlying's move is in percent. That is
    /// about what one-month volatilities do.
    /// </summary>
    /// <param name="share">Of the variance of the moves.</param>
    public void Write(FactorScenarios scenarios, int underlying, double volatility, double share, Span<float> moves)
    {
        if (BorrowsIn(scenarios))
        {
            // In a stress test no time passes in which a volatility could sink for want of a move.
            var usual = scenarios.Passage is null ? 0 : (float)(Math.Sqrt(share) * scenarios.MeansOf(underlying).Size);
            var size = Loadings.Size / volatility;
            scenarios.Write(underlying, weight: 1, moves, share);
            foreach (ref var move in moves)
            {
                move = (float)(size * (Leverage * move + Convexity * (Math.Abs(move) - usual)));
            }

            scenarios.AddIndependent(underlying, size * Math.Sqrt(share * (1 - Leverage * Leverage)), moves);
            TensorPrimitives.Clamp(moves, -Widest, Widest, moves);
        }
        else if (Loadings.Near == 0)
        {
            scenarios.Write(Far!.Value, Loadings.Far, moves, share);
        }
        else
        {
            scenarios.Write(Near!.Value, Loadings.Near, moves, share);
            if (Loadings.Far != 0)
            {
                scenarios.Add(Far!.Value, Loadings.Far, moves, share);
            }
        }
    }

    /// <summary>Its log change. A surface has no past to replay, so there it is borrowed. NaN if it is unknown.</summary>
    public double In(Shock shock, int underlying, double volatility)
    {
        if (shock.Volatility is { } given && !(Near is { } symbol && shock.Named.Contains(symbol)))
        {
            return given;
        }

        if (IsFixed || (Near is not null && Far is null))
        {
            return IsFixed ? 0 : shock.Moves[Near!.Value];
        }

        var move = shock.Moves[underlying];
        var borrowed = Math.Clamp(Loadings.Size * (Leverage * move + Convexity * Math.Abs(move)) / volatility, -Widest, Widest);
        var own = (Near, Far) is ({ } near, { } far) ? Loadings.Near * shock.Moves[near] + Loadings.Far * shock.Moves[far] : shock.Unnamed;
        return double.IsNaN(own) ? borrowed : own;
    }
}
