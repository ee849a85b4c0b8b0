using System.Diagnostics;
using System.Globalization;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using StreamRisk.MarketData.Files;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.Models.Specification;
using StreamRisk.Models.Vines;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Benchmarks;

/// <summary>Fits and draws on one core, beside the peer and on the files that docs/vines.md describes.</summary>
internal static class VineBenchmark
{
    private const int Bars = 1000, Scenarios = 16_384;

    public static void Run()
    {
        var peer = Environment.GetEnvironmentVariable("STREAMRISK_VINE_PEER");
        var files = Environment.GetEnvironmentVariable("STREAMRISK_VINE_RETURNS")?.Split(Path.PathSeparator);
        var sets = files?.Select(file => (Path.GetFileName(file), Read(file))) ?? [("12 simulated", Simulate(12)), ("30 simulated", Simulate(30))];

        // Compiles the hot paths.
        Time(Simulate(12), new VineOptions(VineStructure.RVine, Gas: true));
        foreach (var (name, rows) in sets)
        {
            var ours = Time(rows, new VineOptions(VineStructure.RVine, Gas: false));
            Print($"{name}, r-vine: fit {ours.Fit:0.000} s, draw {ours.FirstDraw:0.0000} s with its points, BIC {ours.Bic:0.0}");
            if (peer is null)
            {
                Print($"  no peer: STREAMRISK_VINE_PEER is not set");
                continue;
            }

            var (fit, draw, bic) = TimePeer(peer, rows);
            Print($"  peer: fit {fit:0.00} s, draw {draw:0.00} s, BIC {bic:0.0}");
            Print($"  fit {fit / ours.Fit:0} times as fast (target 10), draw {draw / ours.FirstDraw:0} times (target 20)");
        }

        foreach (var symbols in new[] { 5, 10, 30, 100, 500 })
        {
            var ours = Time(Simulate(symbols), new VineOptions(VineStructure.Auto, Gas: true));
            Print($"{symbols} simulated, auto with GAS: fit {ours.Fit:0.00} s, first draw {1000 * ours.FirstDraw:0} ms, each bar {1000 * ours.Bar:0.0} ms");
        }
    }

    private static (double Fit, double FirstDraw, double Bar, double? Bic) Time(double[][] rows, VineOptions options)
    {
        const int Repeats = 20;
        var (scores, uniforms) = (Scores.Rows(rows.Length, Scenarios), Array.ConvertAll(rows, _ => 0.3));
        var start = Environment.CpuUsage.TotalTime;
        var fit = Vine.Fit(rows, options, new ParallelOptions { MaxDegreeOfParallelism = 1 });
        var vine = fit.Vine ?? throw new InvalidOperationException(fit.Reason);
        var fitted = Environment.CpuUsage.TotalTime;
        var points = new ScenarioPoints(rows.Length, Scenarios, seed: 1);
        vine.Draw(points, scores);
        var drawn = Environment.CpuUsage.TotalTime;
        for (var bar = 0; bar < Repeats; bar++)
        {
            vine.Advance(uniforms);
            vine.Draw(points, scores);
        }

        var eachBar = (Environment.CpuUsage.TotalTime - drawn) / Repeats;
        return ((fitted - start).TotalSeconds, (drawn - fitted).TotalSeconds, eachBar.TotalSeconds, vine.Model.Bic());
    }

    private static (double Fit, double Draw, double Bic) TimePeer(string program, double[][] rows)
    {
        var ranks = Array.ConvertAll(rows, row => row.Ranks());
        var bars = rows[0].Length;
        using var process = Process.Start(new ProcessStartInfo(program) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        process.StandardInput.WriteLine($"{bars} {rows.Length} {Scenarios}");
        for (var bar = 0; bar < bars; bar++)
        {
            process.StandardInput.WriteLine(string.Join(' ', ranks.Select(rank => (rank[bar] / (bars + 1)).ToString(CultureInfo.InvariantCulture))));
        }

        process.StandardInput.Close();
        var answer = process.StandardOutput.ReadToEnd().Trim();
        return answer.Split(' ').Select(figure => double.Parse(figure, CultureInfo.InvariantCulture)).ToArray() is [var fit, var draw, var bic]
            ? (fit, draw, bic)
            : throw new InvalidOperationException($"{program} printed \"{answer}\" instead of three numbers.");
    }

    private static double[][] Read(string file) =>
        [.. PriceFile.Open(new FileRequest(file) { Returns = ReturnKind.Log }).ReadTable().LogReturns.Select(row => row.TakeLast(Bars).ToArray())];

    /// <summary>A market and ten sectors under one t scale of 5 degrees.</summary>
    private static double[][] Simulate(int symbols)
    {
        var rng = new Rng(1);
        var factors = Enumerable.Range(0, 11).Select(_ => Normal.Samples(rng, 0, 1).Take(Bars).ToArray()).ToArray();
        var scales = Gamma.Samples(rng, 2.5, 2.5).Take(Bars).Select(precision => 1 / Math.Sqrt(precision)).ToArray();
        return [.. Enumerable.Range(0, symbols).Select(i =>
            scales.Select((scale, t) => scale * (0.6 * factors[10][t] + 0.35 * factors[i % 10][t] + 0.7 * rng.NextNormal())).ToArray())];
    }

    private static void Print(FormattableString line) => Console.WriteLine(FormattableString.Invariant(line));
}
