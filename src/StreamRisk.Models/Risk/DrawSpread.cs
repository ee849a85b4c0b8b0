namespace StreamRisk.Models.Risk;

/// <summary>
/// How far one symbol's VaR and ES, about its mean return, lie from their posterior mean under each draw, as shares of it.
/// The two tails go by confidence.
/// </summary>
internal sealed record DrawSpread(TailSpread[] Lower, TailSpread[] Upper)
{
    public int Draws => Lower[0].Var.Length;
}

internal readonly record struct TailSpread(float[] Var, float[] Es);
