using System.Numerics.Tensors;
using System.Text.Json;
using MathNet.Numerics.Statistics;
using StreamRisk.Contracts;
using StreamRisk.Engine;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Engine.Ticks;
using StreamRisk.Kafka.Snapshots;
using StreamRisk.Refits;
using static System.FormattableString;

namespace StreamRisk.Benchmarks.Monitoring;

/// <summary>From a bar's closes to all its forecasts, through the whole engine, once the trailing windows are full. CPU time, with refits left out.</summary>
internal static class EngineBenchmark
{
    private const string NoRefit = "refitEvery: 100000";

    public static void Run()
    {
        var (plain, product) = (Bar("static vine", 30, 100, 30, $"model: {{ name: vine, {NoRefit} }}"), Product(30, 100));
        Console.WriteLine(Invariant($"  {plain / product:F2} times a plain TensorPrimitives product in double precision, {product:F1} ms"));
        var usual = Bar("default model", 30, 100, 30, $"model: {{ {NoRefit} }}");
        Console.WriteLine(Invariant($"  ten times the books: {Bar("default model", 30, 1000, 30, $"healthWindow: 50, model: {{ {NoRefit} }}", bars: 70) / usual:F1} times the time"));
    }

    public static void Large() => Bar("default model", 500, 1000, 50, $"model: {{ {NoRefit} }}", bars: 520);

    private static double Bar(string name, int symbols, int books, int positions, string keys, int bars = 560)
    {
        using var load = new Workload(symbols, books, positions, keys);
        using var pool = new RefitPool(Environment.ProcessorCount);
        using var fits = new PooledFits(pool, wait: true);
        var (configured, output) = (load.Settings.Universes[0], new Collected());
        var universe = new Universe(configured.Settings);
        void Settle()
        {
            output.Forecasts.Clear();
            while (!universe.Settled)
            {
                universe.Step(fits, LateFit.IsAwaited, output);
            }
        }

        universe.Warm(configured.OpenHistory(TextWriter.Null)!.File.TicksOf(load.Symbols), (in Tick _, string _, string _) => { });
        var fit = CpuTime.Milliseconds(Settle);
        var times = Enumerable.Range(0, bars).Select(_ => CpuTime.Milliseconds(() =>
        {
            var end = load.Step();
            var prices = new PriceColumns(load.Symbols, [.. load.Symbols.Select(_ => end.Ticks)], load.Prices, new long[symbols], new int[symbols]);
            universe.Apply(new PricesSeen("ticks", 0, new Dictionary<string, int> { ["ticks"] = 1 }, prices, end.AddTicks(1), default, false), output);
            Settle();
        })).ToArray()[^20..];

        var json = Enumerable.Range(0, 9).Select(_ => CpuTime.Milliseconds(() => output.Forecasts.ForEach(forecast => JsonSerializer.SerializeToUtf8Bytes(forecast, Wire.Json)))).Median();
        long size = 0;
        var snapshot = CpuTime.Milliseconds(() => size = new SnapshotStore(default, new("", 0)).Chunks(Stored.Write(universe.Save()), 0).Sum(chunk => (long)chunk.Value.Length));
        using var process = System.Diagnostics.Process.GetCurrentProcess();
        Console.WriteLine(Invariant($"{symbols} symbols, {books} books of {positions}, {name}: a bar {times.Median():F1} ms, and {json:F1} ms to write its JSON"));
        Console.WriteLine(Invariant($"  a full fit {fit / 1000:F1} CPU s; a snapshot {size / 1e6:F1} MB in {snapshot:F0} ms; peak memory {process.PeakWorkingSet64 / 1e6:F0} MB"));
        return times.Median();
    }

    private static double Product(int symbols, int books)
    {
        var (rows, pnl) = (Enumerable.Range(0, symbols).Select(_ => Enumerable.Repeat(0.01, 16_384).ToArray()).ToArray(), new double[16_384]);
        return Enumerable.Range(0, 100).Select(_ => CpuTime.Milliseconds(() =>
        {
            for (var book = 0; book < books; book++)
            {
                Array.Clear(pnl);
                Array.ForEach(rows, row => TensorPrimitives.MultiplyAdd(row, book, pnl, pnl));
            }
        })).Median();
    }

    private sealed class Collected : IEngineOutput
    {
        public List<Forecast> Forecasts { get; } = [];

        public void Forecast(Forecast forecast) => Forecasts.Add(forecast);
    }
}
