namespace StreamRisk.Models.Backtests;

/// <summary>
/// A model's median 99% VaR against that of historical simulation on the same bars. It catches a VaR that is too large
/// by a slip of scale long before the lack of breaches shows it.
/// </summary>
internal readonly record struct ScaleCheck(double MedianVar, double MedianHsVar)
{
    public const double Limit = 2;

    /// <summary>Null when historical simulation sees no loss to compare with.</summary>
    public double? Ratio => MedianHsVar > 0 ? MedianVar / MedianHsVar : null;

    public bool Failed => Ratio > Limit;

    /// <summary>Null when either series is empty.</summary>
    public static ScaleCheck? Of(ReadOnlySpan<Outcome> model, ReadOnlySpan<Outcome> hs) =>
        model.IsEmpty || hs.IsEmpty ? null : new(Median(model), Median(hs));

    private static double Median(ReadOnlySpan<Outcome> outcomes)
    {
        var vars = outcomes.Length <= 1024 ? stackalloc double[outcomes.Length] : new double[outcomes.Length];
        for (var t = 0; t < vars.Length; t++)
        {
            vars[t] = outcomes[t].Var;
        }

        vars.Sort();
        return (vars[(vars.Length - 1) / 2] + vars[vars.Length / 2]) / 2;
    }
}
