namespace StreamRisk.Models.Backtests;

/// <summary>
/// Tests the ES by betting against it on each breach. The excess (loss − VaR) / (ES − VaR) of a correct model has mean 1, so a fair
/// bet multiplies its stake by w with a chance of at most 1 / w, however few the breaches are.
/// </summary>
internal static class ExcessBet
{
    // The shares of its wealth that each of several bettors stakes on every breach.
    private static readonly double[] Stakes = [0.1, 0.3, 0.6, 0.9];

    /// <summary>Two-sided: that of the bet that the ES errs in this way, doubled.</summary>
    public static double PValue(ReadOnlySpan<Outcome> outcomes, Lean lean)
    {
        var logWealth = new double[Stakes.Length];
        foreach (var outcome in outcomes)
        {
            if (outcome.Breached && outcome.Es > outcome.Var)
            {
                var payout = Payout((-outcome.Pnl - outcome.Var) / (outcome.Es - outcome.Var), lean);
                for (var bettor = 0; bettor < Stakes.Length; bettor++)
                {
                    logWealth[bettor] += Math.Log(1 + Stakes[bettor] * (payout - 1));
                }
            }
        }

        return Math.Min(1, 2 / logWealth.Average(Math.Exp));
    }

    // A mean of 1 might rest on losses too rare to have been seen, so a bet on small excesses needs a bound on the tail. With a
    // Pareto tail of index 2, where the variance ceases to exist, min(excess, 1) has mean 1/2. With a lighter one it has more.
    private static double Payout(double excess, Lean lean) => lean == Lean.TooBold ? excess : 2 * (1 - Math.Min(excess, 1));
}
