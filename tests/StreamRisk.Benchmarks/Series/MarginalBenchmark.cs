using StreamRisk.Models.Innovations;
using StreamRisk.Models.Marginals;
using StreamRisk.Models.Series;
using StreamRisk.Models.Volatility;
using StreamRisk.Numerics.Distributions;
using StreamRisk.Numerics.Sampling;
using static System.FormattableString;

namespace StreamRisk.Benchmarks.Series;

/// <summary>What one symbol costs the monitor under the default model, on simulated returns.</summary>
internal static class MarginalBenchmark
{
    private const int Window = 1000, RefitEvery = 60, Refits = 100, Scenarios = 16_384;

    public static void Run()
    {
        var (random, shock) = (new Rng(1), new SkewStudentInnovation().At([6, 0.9]));
        var returns = new Process(shock, new Gjr(0.03, 0.03, 0.1, 0.89)).Simulate(Window + Refits * RefitEvery, random);
        var marginal = Marginal.Fit(returns.AsSpan(0, Window), new(), null, seed: 0).Marginal!;
        MarginalFit Fit(int refit, Marginal? previous) => Marginal.Fit(returns.AsSpan(refit * RefitEvery, Window), new(), previous, (ulong)refit);

        var cold = Milliseconds(Refits, refit => Fit(refit, null));
        var warm = Milliseconds(Refits, refit => marginal = Fit(refit, marginal).Marginal ?? marginal);
        Console.WriteLine(Invariant($"gjr-skew-t on {Window:N0} returns: a warm refit {warm:F1} ms, a cold one {cold:F1} ms"));

        float[] scores = [.. Enumerable.Range(0, Scenarios).Select(_ => (float)random.NextNormal())], shocks = new float[Scenarios];
        var table = Milliseconds(5000, _ => marginal.Shocks(scores, shocks));
        var exact = Milliseconds(5, _ => Array.ConvertAll(scores, score => shock.Quantile(Normal.Cdf(score))));
        Console.WriteLine(Invariant($"{Scenarios:N0} shocks: {table * 1000:F1} µs, by exact quantiles {exact:F1} ms: {exact / table:N0} times"));
        Console.WriteLine(Invariant($"a bar's update of the draws: {Milliseconds(returns.Length, bar => marginal.Advance(returns[bar])) * 1000:F1} µs"));
    }

    /// <summary>Of processor time for each call, in the second of two rounds.</summary>
    private static double Milliseconds(int calls, Action<int> work)
    {
        var start = TimeSpan.Zero;
        for (var round = 0; round < 2; round++)
        {
            start = Environment.CpuUsage.TotalTime;
            for (var call = 0; call < calls; call++)
            {
                work(call);
            }
        }

        return (Environment.CpuUsage.TotalTime - start).TotalMilliseconds / calls;
    }
}
