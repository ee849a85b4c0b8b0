using StreamRisk.Inference.Hamiltonian;
using StreamRisk.Models.Series;

namespace StreamRisk.Models.Marginals;

/// <summary>What a fit found. It never changes, so a refit on another thread may read it.</summary>
/// <param name="Points">The model's point for each draw in turn, and last the central one.</param>
/// <param name="Tunings">The warm start of the next fit. Empty after maximum likelihood.</param>
internal sealed record MarginalPosterior(string Model, Standardiser Units, int Draws, float[] Points, Tuning[] Tunings);

/// <param name="Variances">Of the next return, in standardised units, in the order of the points.</param>
/// <param name="LogScores">Each draw's log likelihood of the returns since the fit.</param>
/// <param name="Seen">The number of returns, missing ones too, from the start of the fit's window.</param>
/// <param name="SinceFit">Those of them that came after its end.</param>
internal sealed record MarginalState(
    MarginalPosterior Posterior, double[] Variances, double[] LogScores, long Seen, ScaleDrift Drift, long SinceFit = 0, VolatilityAnchor? Anchor = null);
