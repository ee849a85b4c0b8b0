namespace StreamRisk.Models.Backtests;

/// <summary>A forecast, as positive losses, beside the P&amp;L that followed it.</summary>
internal readonly record struct Outcome(double Var, double Es, double Pnl)
{
    public bool Breached => -Pnl > Var;

    /// <summary>The book held nothing, so the bar could not have breached and says nothing about the model.</summary>
    public bool IsFlat => Var == 0 && Es == 0 && Pnl == 0;

    public static ReadOnlySpan<Outcome> WithoutFlat(ReadOnlySpan<Outcome> outcomes)
    {
        foreach (var outcome in outcomes)
        {
            if (outcome.IsFlat)
            {
                return Array.FindAll(outcomes.ToArray(), other => !other.IsFlat);
            }
        }

        return outcomes;
    }
}
