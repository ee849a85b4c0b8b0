using StreamRisk.Models.Series;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Studies.Fitting;

namespace StreamRisk.Tests.Studies.Fitting;

/// <summary>The fit command's work on percent returns, without a process or a file.</summary>
internal static class Fits
{
    public static FitInput Input(double[] returns) =>
        ReturnSeries.TryCreate(returns, out var series, out var reason) ? new("test", series, returns, null) : throw new ArgumentException(reason);

    public static (FitSummary Summary, FitAnalysis Analysis) Of(
        string name, double[] returns, FitMethod? method = null, int draws = 1000, params string[] priors)
    {
        var (model, input) = (SeriesModel.Named(name)!, Input(returns));
        var overrides = PriorOverrides.Parse(priors, model, input.Series.Units);
        var options = new FitOptions(method ?? model.Samplers[0], new() { Draws = draws }) { Priors = overrides.Standardised };
        var run = FitRun.Of(method == FitMethod.Mle ? model.Unrestricted : model, input.Series.Values, options);
        var analysis = new FitAnalysis(input, run, new() { MaxDegreeOfParallelism = 1 });
        return (Summariser.Summarise(analysis, overrides), analysis);
    }

    public static double[] Noise(int count, ulong seed = 1)
    {
        var random = new Rng(seed);
        return [.. Enumerable.Range(0, count).Select(_ => random.NextNormal())];
    }
}
