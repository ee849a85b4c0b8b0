using MathNet.Numerics.Statistics;
using StreamRisk.Engine;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Ticks;
using StreamRisk.Refits;
using static System.FormattableString;

namespace StreamRisk.Benchmarks.Monitoring;

/// <summary>A step of the day beside a close of the same universe, each to all its forecasts. CPU time, with refits left out.</summary>
internal static class StepBenchmark
{
    private const int StepsADay = 4;

    public static void Run()
    {
        Compare(symbols: 30, books: 100, positions: 30, days: 120);
        Compare(symbols: 500, books: 1000, positions: 50, days: 8);
    }

    private static void Compare(int symbols, int books, int positions, int days)
    {
        using var load = new Workload(symbols, books, positions, "intraday: 1h, model: { refitEvery: 100000 }", barSeconds: 86_400);
        using var pool = new RefitPool(Environment.ProcessorCount);
        using var fits = new PooledFits(pool, wait: true);
        var configured = load.Settings.Universes[0];
        var universe = new Universe(configured.Settings);
        var output = new Unheard();
        void Settle()
        {
            while (!universe.Settled)
            {
                universe.Step(fits, LateFit.IsAwaited, output);
            }
        }

        double Milliseconds(DateTime time)
        {
            load.Step();
            var prices = new PriceColumns(load.Symbols, [.. load.Symbols.Select(_ => time.Ticks)], load.Prices, new long[symbols], new int[symbols]);
            var start = Environment.CpuUsage.TotalTime;
            universe.Apply(new PricesSeen("ticks", 0, new Dictionary<string, int> { ["ticks"] = 1 }, prices, time.AddTicks(1), default, false), output);
            Settle();
            return (Environment.CpuUsage.TotalTime - start).TotalMilliseconds;
        }

        universe.Warm(configured.OpenHistory(TextWriter.Null)!.File.TicksOf(load.Symbols), (in Tick _, string _, string _) => { });
        Settle();
        var first = load.Now;
        List<double> steps = [], closes = [];
        for (var day = 0; day < days; day++)
        {
            steps.AddRange(Enumerable.Range(1, StepsADay).Select(hour => Milliseconds(first.AddDays(day).AddHours(hour))));
            closes.Add(Milliseconds(first.AddDays(day + 1)));
        }

        var (step, close) = (steps.Skip(steps.Count / 2).Median(), closes.Skip(closes.Count / 2).Median());
        Console.WriteLine(Invariant($"{symbols} symbols, {books} books of {positions}: a step {step:F1} ms, a close {close:F1} ms: {step / close:F2} times"));
    }

    private sealed class Unheard : IEngineOutput;
}
