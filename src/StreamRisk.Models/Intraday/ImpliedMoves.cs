using StreamRisk.Models.Baselines;

namespace StreamRisk.Models.Intraday;

/// <summary>
/// While a symbol has no price, it is taken to follow a close peer that has. Otherwise a crash would raise the volatility of one leg
/// of a hedge and not that of the other.
/// </summary>
internal static class ImpliedMoves
{
    private const double LeastCorrelation = 0.7;

    /// <summary>By symbol, the move since its last price that its peers imply.</summary>
    /// <param name="before">The same, before this step.</param>
    public static double[] After(double[] before, IReadOnlyList<StepMove?> moves, IDailyMoves daily)
    {
        int[] leaders = [.. Enumerable.Range(0, before.Length).Where(symbol => double.IsFinite(moves[symbol]?.Step ?? double.NaN) && daily.Volatility(symbol) > 0)];
        var implied = new double[before.Length];
        foreach (var symbol in Enumerable.Range(0, before.Length).Where(symbol => moves[symbol] is null))
        {
            implied[symbol] = before[symbol];
            var (peer, correlation) = leaders.Select(leader => (leader, daily.Correlation(symbol, leader))).DefaultIfEmpty().MaxBy(pair => Math.Abs(pair.Item2));
            if (Math.Abs(correlation) >= LeastCorrelation)
            {
                // What the peer only catches up on is no news.
                implied[symbol] += correlation * daily.Volatility(symbol) / daily.Volatility(peer) * (moves[peer]!.Value.Step - before[peer]);
            }
        }

        return implied;
    }
}
