using StreamRisk.Models.Risk;

namespace StreamRisk.Models.Backtests;

/// <summary>Scores of one forecast whose expectation is lowest for the true VaR and ES.</summary>
internal static class Losses
{
    public static double Pinball(Outcome outcome, Confidence confidence) =>
        (outcome.Breached ? -confidence.Level : confidence.Tail) * (outcome.Pnl + outcome.Var);

    /// <summary>The FZ0 loss (Patton, Ziegel and Chen, 2019). NaN where it is undefined: for an ES that is no loss.</summary>
    public static double FisslerZiegel(Outcome outcome, Confidence confidence) =>
        outcome.Es > 0
            ? (Math.Max(-outcome.Pnl - outcome.Var, 0) / confidence.Tail + outcome.Var) / outcome.Es + Math.Log(outcome.Es) - 1
            : double.NaN;

    /// <summary>The mean over the bars on which the loss is defined; null if there is none.</summary>
    public static double? Mean(ReadOnlySpan<Outcome> outcomes, Confidence confidence, Func<Outcome, Confidence, double> loss)
    {
        var (sum, count) = (0.0, 0);
        foreach (var outcome in outcomes)
        {
            if (loss(outcome, confidence) is var value && double.IsFinite(value))
            {
                (sum, count) = (sum + value, count + 1);
            }
        }

        return count == 0 ? null : sum / count;
    }
}
