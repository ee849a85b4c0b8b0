using StreamRisk.Models.Series;

namespace StreamRisk.Studies.Fitting;

/// <summary>A fit, with the settings that gave it and the processor time of the whole process while it ran.</summary>
internal sealed record FitRun(SeriesFit Fit, FitOptions Options, double CpuSeconds)
{
    private static readonly double[] SaferTargets = [0.95, 0.99];

    public int Chains => Options.Method == FitMethod.Mle ? 1 : Options.Chains.Chains;

    /// <summary>After a divergence it samples again with smaller steps, as an analyst would. Every attempt counts toward the time.</summary>
    public static FitRun Of(SeriesModel model, double[] values, FitOptions options, IProgress<double>? progress = null)
    {
        var (kept, total) = (0, (double)options.Chains.Chains * options.Chains.Draws * model.Stages);
        var reporting = options.Chains with { Progress = draws => progress?.Report(Interlocked.Add(ref kept, draws) / total) };
        var start = Environment.CpuUsage.TotalTime;
        var fit = model.Fit(values, options with { Chains = reporting });
        foreach (var target in SaferTargets)
        {
            if (target > reporting.TargetAcceptance && fit.Divergences > 0)
            {
                (kept, reporting) = (0, reporting with { TargetAcceptance = target });
                fit = model.Fit(values, options with { Chains = reporting, WarmStart = fit.Tunings });
            }
        }

        return new(fit, options with { Chains = reporting }, (Environment.CpuUsage.TotalTime - start).TotalSeconds);
    }
}
