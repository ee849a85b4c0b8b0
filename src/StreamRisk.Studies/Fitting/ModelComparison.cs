using StreamRisk.Inference.Comparison;
using StreamRisk.Models.Series;

namespace StreamRisk.Studies.Fitting;

/// <summary>What <c>summary.json</c> holds for a comparison.</summary>
/// <param name="Lfo">Null for a series too short to fit on its first half.</param>
internal sealed record ComparisonSummary(
    string Model, string Verdict, IReadOnlyList<string> Problems, IReadOnlyList<string> Warnings, string Series, int Observations, int Missing,
    double SamplingCpuSeconds, string Best, ModelRanking Loo, ModelRanking? Lfo);

/// <param name="Scored">The number of returns that were scored: the latest.</param>
/// <param name="Models">The best first.</param>
internal sealed record ModelRanking(string Criterion, int Scored, string Best, IReadOnlyList<RankedModel> Models);

/// <param name="ElpdDiff">Against the best model.</param>
/// <param name="MaxParetoK">Null where a few draws have all the weight.</param>
/// <param name="HighParetoK">The number of returns whose Pareto k is too high to trust.</param>
internal sealed record RankedModel(
    string Model, double Elpd, double Se, double ElpdDiff, double SeDiff, double? PLoo, int? Fits, double? MaxParetoK, int HighParetoK);

/// <summary>A model's score by one criterion.</summary>
internal sealed record ScoredModel(string Model, PredictiveScore Score, double? EffectiveParameters, int? Fits, string? Problem);

/// <summary>Ranks the models of independent returns by PSIS-LOO, and all models by leave-future-out on the later half of the series.</summary>
internal sealed record ModelComparison(ComparisonSummary Summary, ScoredModel[] Loo, ScoredModel[] Lfo)
{
    public const string Name = "compare";
    public const int FewestDraws = 100;

    // The many refits of leave-future-out are judged as the monitor's are.
    private const double LargestRhatOfRefit = 1.05;

    public static ModelComparison Run(FitInput input, FitOptions options, ParallelOptions threads, IProgress<double> progress)
    {
        var (values, start) = (input.Series.Values, Environment.CpuUsage.TotalTime);
        var first = values.Length / 2;
        var canRefit = ReturnSeries.TryCreate(values.AsSpan(0, first), out _, out _);
        Func<ScoredModel>[] jobs =
        [
            .. SeriesModel.All.Where(model => !model.IsConditional).Select(model => (Func<ScoredModel>)(() => LeaveOneOut(model, values, options))),
            .. SeriesModel.All.Where(_ => canRefit)
                .Select(model => (Func<ScoredModel>)(() => LeaveFutureOut(model, values, first, options, threads.CancellationToken))),
        ];
        var (results, done) = (new ScoredModel[jobs.Length], 0);
        Parallel.For(0, jobs.Length, threads, job =>
        {
            results[job] = jobs[job]();
            progress.Report(Interlocked.Increment(ref done) / (double)jobs.Length);
        });

        ScoredModel[] loo = BestFirst(results.Where(result => result.Fits is null)), lfo = BestFirst(results.Where(result => result.Fits is not null));
        var (byLoo, byLfo) = (Rank("PSIS-LOO", loo), canRefit ? Rank("leave-future-out (PSIS-LFO), one step ahead", lfo) : null);
        string[] problems = [.. results.Select(result => result.Problem).OfType<string>()];
        var warnings = byLoo.Models.Where(model => model.HighParetoK > 0)
            .Select(model => $"Pareto k is above 0.7 for {model.HighParetoK} of the returns under {model.Model}, so its LOO score is likely too kind.")
            .Concat(canRefit ? [] : [$"The GARCH models are left out: they are fitted on the first half of the series, which needs {ReturnSeries.MinimumReturns} returns that vary."])
            .Concat(Findings.Warnings(input));
        var seconds = (Environment.CpuUsage.TotalTime - start).TotalSeconds;
        return new(new(Name, Findings.Verdict(problems), problems, [.. warnings], input.Symbol, values.Length, input.Missing, seconds,
            (byLfo ?? byLoo).Best, byLoo, byLfo), loo, lfo);
    }

    private static ScoredModel LeaveOneOut(SeriesModel model, double[] values, FitOptions options)
    {
        var run = FitRun.Of(model, values, options with { Method = model.Samplers[0] });
        var (score, effective) = SeriesScores.LeaveOneOut(run.Fit, values, run.Chains);
        var sampled =
            run.Fit.Stages.SelectMany(stage => stage.Parameters.Zip(stage.Draws, (parameter, draws) => new Quantity(parameter.Name, draws, double.NaN)));
        return new(model.Name, score, effective, null, Findings.Problems(run, sampled).Select(problem => $"{model.Name}: {problem}").FirstOrDefault());
    }

    private static ScoredModel LeaveFutureOut(SeriesModel model, double[] values, int first, FitOptions options, CancellationToken cancellation)
    {
        var unmixed = 0;
        var (score, fits) = SeriesScores.LeaveFutureOut(model, values, first, options with { Method = model.Samplers[0] }, fit =>
        {
            cancellation.ThrowIfCancellationRequested();
            unmixed += fit.WorstConvergence(options.Chains.Chains).Rhat > LargestRhatOfRefit ? 1 : 0;
        });
        return new(model.Name, score, null, fits, unmixed > 0 ? $"{model.Name}: the chains disagree in {unmixed} of its {fits} fits. Raise --draws." : null);
    }

    private static ScoredModel[] BestFirst(IEnumerable<ScoredModel> results) => [.. results.OrderByDescending(result => result.Score.Elpd)];

    private static ModelRanking Rank(string criterion, ScoredModel[] bestFirst) =>
        new(criterion, bestFirst[0].Score.Pointwise.Length, bestFirst[0].Model, Array.ConvertAll(bestFirst, result =>
    {
        var (score, (difference, error)) = (result.Score, result.Score.Minus(bestFirst[0].Score));
        return new RankedModel(
            result.Model, score.Elpd, score.StandardError, difference, error, result.EffectiveParameters, result.Fits,
            Summariser.Finite(score.ParetoK.Max()), score.ParetoK.Count(k => k > Psis.ReliableK));
    }));
}
