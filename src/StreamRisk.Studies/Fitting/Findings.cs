using StreamRisk.Inference.Diagnostics;
using StreamRisk.Inference.Hamiltonian;
using StreamRisk.Inference.Posteriors;
using StreamRisk.Models.Series;
using StreamRisk.Models.Specification;
using StreamRisk.Numerics.Optimisation;
using StreamRisk.Studies.Reports;

namespace StreamRisk.Studies.Fitting;

/// <summary>What a reader must be told, in words, before any figure.</summary>
internal static class Findings
{
    // The thresholds of Vehtari et al. (2021).
    public const double LargestRhat = 1.01, SmallestEss = 400;

    private const double IntegratedPersistence = 0.995, FarOutlier = 20;

    public static string Verdict(IReadOnlyList<string> problems) => problems.Count == 0 ? "good" : "poor";

    /// <summary>Why the figures may not be those of the model.</summary>
    public static IEnumerable<string> Problems(FitRun run, IEnumerable<Quantity> parameters)
    {
        foreach (var search in run.Fit.Stages.OfType<PointEstimate>().Where(search => search.Optimum.Status != OptimiserStatus.Converged))
        {
            yield return $"The search for the maximum did not converge ({Names.Of(search.Optimum.Status)}): these are the best values that it found.";
        }

        if (run.Options.Method == FitMethod.Mle)
        {
            yield break;
        }

        var all = parameters.Select(quantity => (quantity.Name, Figures: Convergence.Of(quantity.Draws, run.Chains))).ToList();
        if (all.MaxBy(entry => entry.Figures.Rhat) is { Figures.Rhat: > LargestRhat } unmixed)
        {
            yield return $"The chains disagree: R-hat of {unmixed.Name} is {Numbers.Fixed(unmixed.Figures.Rhat, 3)}, above {Numbers.Fixed(LargestRhat, 2)}. Raise --draws.";
        }

        if (all.Select(entry => (entry.Name, Ess: Math.Min(entry.Figures.EssBulk, entry.Figures.EssTail)))
            .MinBy(entry => entry.Ess) is { Ess: < SmallestEss } scarce)
        {
            yield return $"Too few effective draws: {Numbers.Fixed(Math.Floor(scarce.Ess), 0)} of {scarce.Name}, below {SmallestEss}. Raise --draws.";
        }

        if (run.Fit.Divergences > 0)
        {
            yield return $"{run.Fit.Divergences} trajectories diverged, even with small steps, so part of the posterior may be missing. "
                + "Try a tighter --prior or a simpler model.";
        }

        if (run.Fit.Stages.OfType<NutsEstimate>().Sum(stage => stage.DepthLimitHits) is var hits && hits > run.Fit.Draws / 10)
        {
            yield return $"{hits} trajectories were cut short at their greatest length. Raise --warmup.";
        }
    }

    /// <summary>Why the model, however well fitted, may not describe the data.</summary>
    public static IEnumerable<string> Warnings(FitAnalysis analysis)
    {
        if (analysis.Checks.Where(check => check.Fails).Select(check => check.Statistic).ToList() is [_, ..] missed)
        {
            yield return $"The model describes the data poorly: series simulated from it do not reproduce their {string.Join(", ", missed)}.";
        }

        if (Array.Find(analysis.Parameters, quantity => quantity.Name == "kappa") is { } kappa && kappa.Draws.Average() > IntegratedPersistence)
        {
            yield return $"Persistence is {Numbers.Fixed(kappa.Draws.Average(), 4)}: volatility hardly returns to a long-run level, if there is one.";
        }

        if (analysis.Risk[0].Es.Draws.Average(es => double.IsFinite(es) ? 0 : 1.0) is > 0 and var share)
        {
            yield return $"In {Numbers.Percent(share)} of the draws ν ≤ 1, where ES does not exist. "
                + "So there is no predictive ES, and its mean and interval leave those draws out.";
        }

        foreach (var search in analysis.Run.Fit.Stages.OfType<PointEstimate>())
        {
            if (search.Parameters.Where((_, i) => search.AtBound[i]).Select(parameter => parameter.Name).ToList() is [_, ..] held)
            {
                yield return $"The maximum lies on a bound of {string.Join(", ", held)}. Standard errors take that as known.";
            }

            if (search.Covariance is null)
            {
                yield return "The likelihood is flat at its top: the data do not fix every parameter, and there are no standard errors.";
            }
        }

        foreach (var warning in Warnings(analysis.Input))
        {
            yield return warning;
        }
    }

    public static IEnumerable<string> Warnings(FitInput input)
    {
        var series = input.Series;
        if (series.Units.ZeroWidth > 0)
        {
            yield return $"{Numbers.Percent((double)series.Zeros / series.Values.Length, 0)} of the returns are exactly zero, which no continuous model allows. "
                + $"They were spread evenly over ±{Numbers.Significant(series.Units.ZeroWidth, 3)}%. If they come from a stale price, remove those rows.";
        }

        var (place, largest) = series.Values.Index().MaxBy(entry => Math.Abs(entry.Item));
        if (Math.Abs(largest) / new Ranked(series.Values).NormalSd is > FarOutlier and var size)
        {
            var when = input.Times is { } times ? FormattableString.Invariant($" ({times[place]:yyyy-MM-dd})") : "";
            yield return $"Return {place + 1}{when} is {Numbers.Significant(input.Returns[place], 3)}%, {Numbers.Fixed(size, 0)} times the usual size. "
                + "Check that it is no split or bad price.";
        }
    }
}
