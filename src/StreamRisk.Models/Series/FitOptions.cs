using StreamRisk.Inference.Hamiltonian;
using StreamRisk.Inference.Posteriors;
using StreamRisk.Numerics.Optimisation;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Models.Series;

internal enum FitMethod { Nuts, Gibbs, Mle }

internal sealed record FitOptions(FitMethod Method, ChainSettings Chains)
{
    /// <summary>Priors in standardised units, by parameter, in place of the model's own.</summary>
    public IReadOnlyDictionary<string, Prior>? Priors { get; init; }

    /// <summary>From an earlier fit of the same model: one for each of its stages.</summary>
    public Tuning[]? WarmStart { get; init; }

    public Parameter[] WithPriors(Parameter[] parameters) =>
        Array.ConvertAll(parameters, parameter => Priors?.GetValueOrDefault(parameter.Name) is { } prior ? parameter.Under(prior) : parameter);

    /// <summary>Fits one stage of a model by NUTS or by maximum likelihood.</summary>
    public Estimate Run(Parameter[] parameters, Func<IObjective> likelihood, int stage = 0, params ReadOnlySpan<double[]> otherStarts) =>
        Method == FitMethod.Mle
            ? MaximumLikelihood.Estimate(parameters, likelihood(), otherStarts)
            : Nuts.Sample(WithPriors(parameters), likelihood, Chains with { Seed = Rng.Derive(Chains.Seed, stage) }, WarmStart?[stage]);
}
