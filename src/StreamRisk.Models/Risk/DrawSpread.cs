namespace StreamRisk.Models.Risk;

/// <summary>
/// How far one symbol's VaR and ES lie from their mean under each posterior draw, as shares of that mean. Both are
/// taken about the draw's own mean return, whose departure from the posterior mean is <paramref name="MeanShift"/>.
/// Each array has one element for each draw; <paramref name="Lower"/> and <paramref name="Upper"/> go by confidence.
/// </summary>
internal sealed record DrawSpread(float[] MeanShift, TailSpread[] Lower, TailSpread[] Upper);

internal readonly record struct TailSpread(float[] Var, float[] Es);
