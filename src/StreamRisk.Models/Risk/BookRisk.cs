namespace StreamRisk.Models.Risk;

/// <summary>Positive losses. The intervals are 95% credible intervals, null without details or without a posterior.</summary>
internal readonly record struct TailRisk(double Var, double Es, (double Low, double High)? VarInterval = null, (double Low, double High)? EsInterval = null);

/// <summary>
/// A book's risk at each confidence. The marginals are per unit of exposure of each leg, at the highest confidence, and
/// empty without details. Times the exposures, they add up to that VaR and that ES.
/// </summary>
internal sealed record BookRisk(TailRisk[] Tails, double[] MarginalVar, double[] MarginalEs)
{
    /// <summary>Null unless details were asked for, and a leg came with a row of its own.</summary>
    public TailScenarios? Behind { get; init; }
}
