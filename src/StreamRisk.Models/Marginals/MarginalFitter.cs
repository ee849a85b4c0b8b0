using StreamRisk.Inference.Diagnostics;
using StreamRisk.Inference.Hamiltonian;
using StreamRisk.Inference.Posteriors;
using StreamRisk.Models.Series;
using StreamRisk.Models.Specification;
using StreamRisk.Numerics.Optimisation;
using StreamRisk.Numerics.Sampling;
using static System.FormattableString;

namespace StreamRisk.Models.Marginals;

/// <summary>Fits a symbol's window, and decides whether the fit is good enough to adopt.</summary>
internal static class MarginalFitter
{
    private const int KeptDraws = 256, Chains = 4;
    private const double LargestRhat = 1.05, SmallestEss = 100, LargestDivergentShare = 0.01;

    // The second attempt starts afresh and takes smaller steps, more of them and a longer warm-up.
    private static readonly ChainSettings Quick = new() { Chains = Chains, Draws = 192, WarmUp = 80, TargetAcceptance = 0.82 };
    private static readonly ChainSettings Careful = new() { Chains = Chains, Draws = 512, WarmUp = 300, TargetAcceptance = 0.95 };
    private static readonly ChainSettings Warm = Quick with { WarmUp = 40 };

    public static MarginalFit Fit(ReadOnlySpan<double> returns, ModelSpec spec, MarginalPosterior? previous, ulong seed)
    {
        var model = SeriesModel.Conditional(spec.Volatility, spec.Innovations);
        var warmStart = previous is { Tunings.Length: > 0 } && previous.Model == model.Name ? previous.Tunings : null;
        var method = spec.Estimation == Estimation.Mle ? FitMethod.Mle : FitMethod.Nuts;
        var options = new FitOptions(method, (warmStart is null ? Quick : Warm) with { Seed = seed }) { WarmStart = warmStart };
        if (!ReturnSeries.TryCreate(returns, out var series, out var reason))
        {
            var observations = returns.ToArray().Count(double.IsFinite);
            return new(null, reason, model.Name, observations, new Dictionary<string, (double, double?)>(), new Dictionary<string, double>(), []);
        }

        series = spec.IsVine() ? series.AboutEvidentMean(returns) : series;
        var attempt = Attempt(model, series, options, number: 1);
        return attempt.Marginal is not null || options.Method == FitMethod.Mle
            ? attempt
            : Attempt(model, series, new(FitMethod.Nuts, Careful with { Seed = Rng.Derive(seed, -2) }), number: 2);
    }

    private static MarginalFit Attempt(SeriesModel model, ReturnSeries series, FitOptions options, int number)
    {
        var fit = model.Fit(series.Values, options);
        var parameters = model.Reported.Zip(fit.Report(series.Units))
            .ToDictionary(column => column.First, column => (Moments.Mean(column.Second), fit.Draws > 1 ? Moments.Sd(column.Second) : (double?)null));
        var diagnostics = new Dictionary<string, double> { ["attempts"] = number };
        var reason = options.Method == FitMethod.Mle ? JudgeSearch(fit, diagnostics) : JudgeChains(fit, diagnostics);
        var (marginal, uniforms) = reason is null ? Marginal.After(Thin(fit, series.Units), series.Aligned) : (null, []);
        return new(marginal, reason, model.Name, series.Values.Length, parameters, diagnostics, uniforms);
    }

    private static string? JudgeChains(SeriesFit fit, Dictionary<string, double> diagnostics)
    {
        var worst = fit.WorstConvergence(Chains);
        (diagnostics["rhat"], diagnostics["essBulk"], diagnostics["essTail"]) = worst;
        diagnostics["divergences"] = fit.Divergences;
        diagnostics["stepsPerDraw"] = fit.Stages.Cast<NutsEstimate>().Sum(stage => stage.MeanSteps);
        var ess = Math.Min(worst.EssBulk, worst.EssTail);
        return worst.Rhat > LargestRhat ? Invariant($"poor diagnostics: R-hat is {worst.Rhat:F3}, above {LargestRhat}")
            : ess < SmallestEss ? Invariant($"poor diagnostics: {ess:F0} effective draws, below {SmallestEss}")
            : fit.Divergences > LargestDivergentShare * fit.Draws ? $"poor diagnostics: {fit.Divergences} of {fit.Draws} trajectories diverged"
            : null;
    }

    private static string? JudgeSearch(SeriesFit fit, Dictionary<string, double> diagnostics)
    {
        var searches = fit.Stages.Cast<PointEstimate>().Select(stage => stage.Optimum).ToList();
        diagnostics["iterations"] = searches.Sum(search => search.Iterations);
        return searches.Find(search => search.Status != OptimiserStatus.Converged) is { } failed
            ? $"the search for the maximum likelihood did not converge ({Names.Of(failed.Status)})"
            : null;
    }

    private static MarginalPosterior Thin(SeriesFit fit, Standardiser units)
    {
        var draws = Math.Min(KeptDraws, fit.Draws);
        var points = Enumerable.Range(0, draws).Select(draw => fit.Point(draw * fit.Draws / draws)).Append(fit.Centre());
        return new(fit.Model.Name, units, draws, [.. points.SelectMany(point => point).Select(value => (float)value)], fit.Tunings);
    }
}
