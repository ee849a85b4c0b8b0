using StreamRisk.Inference.Posteriors;

namespace StreamRisk.Inference.Gibbs;

/// <param name="AcceptanceRates">Of each parameter that moves by Metropolis steps, after burn-in.</param>
internal sealed record GibbsEstimate(Parameter[] Parameters, double[][] Draws, int BurnIn, int Thin, IReadOnlyDictionary<string, double> AcceptanceRates)
    : Estimate(Parameters, Draws);
