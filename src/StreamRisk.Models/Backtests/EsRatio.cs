namespace StreamRisk.Models.Backtests;

/// <summary>The mean loss on breaches over their mean forecast ES: near 1 for a correct model.</summary>
/// <param name="Value">Null with no breach, or with no positive ES on them.</param>
/// <param name="WithoutWorst">The same without the breach that went furthest beyond its ES.</param>
internal readonly record struct EsRatio(int Breaches, double? Value, double? WithoutWorst)
{
    public const double Low = 0.7, High = 1.5;
    private const int EnoughBreaches = 5;

    public static EsRatio Of(ReadOnlySpan<Outcome> outcomes)
    {
        var (breaches, loss, es, worst) = (0, 0.0, 0.0, default(Outcome));
        foreach (var outcome in outcomes)
        {
            if (outcome.Breached)
            {
                worst = breaches == 0 || outcome.Pnl + outcome.Es < worst.Pnl + worst.Es ? outcome : worst;
                (breaches, loss, es) = (breaches + 1, loss - outcome.Pnl, es + outcome.Es);
            }
        }

        return new(breaches, es > 0 ? loss / es : null, breaches > 1 && es > worst.Es ? (loss + worst.Pnl) / (es - worst.Es) : null);
    }

    /// <summary>One crash can lift the mean of a few heavy-tailed losses anywhere, so a high ratio must stand without it.</summary>
    public bool IsOutside(double low = Low, double high = High) => Breaches >= EnoughBreaches && (Value < low || (Value > high && WithoutWorst > high));
}
