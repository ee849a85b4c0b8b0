using System.Diagnostics;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace StreamRisk.Benchmarks.Monitoring;

/// <summary>The monitor's resident memory over 50 million ticks of 30 symbols and 10 books. The broker and the publisher are in another process.</summary>
internal static class SoakBenchmark
{
    private const long Tenth = 5_000_000;
    private const int SamplesPerTenth = 50;

    public static void Run()
    {
        using var load = new Workload(symbols: 30, books: 10, positions: 30);
        using var rig = new Rig(load);
        using var monitor = rig.StartProcess();
        try
        {
            Publish(rig, load, monitor);
        }
        finally
        {
            monitor.Kill();
        }
    }

    // The publisher waits for the monitor's commits, so it is never more than a few MB ahead.
    private static void Publish(Rig rig, Workload load, Process monitor)
    {
        using var publisher = rig.Publisher();
        var (clock, samples, first) = (Stopwatch.StartNew(), new List<double>(), 0.0);
        foreach (var (symbol, time, price) in load.Ticks(10 * Tenth, perBar: 6000))
        {
            publisher.Publish(symbol, time, price);
            if (publisher.Count % (Tenth / SamplesPerTenth) == 0)
            {
                monitor.Refresh();
                samples.Add(monitor.WorkingSet64 / 1e6);
            }

            if (publisher.Count % Tenth == 0)
            {
                var memory = samples.TakeLast(SamplesPerTenth / 5).Median();
                first = first == 0 ? memory : first;
                Console.WriteLine(Invariant($"{publisher.Count,11:N0} ticks, {clock.Elapsed.TotalSeconds,4:F0} s: {memory:F0} MB, {memory / first:F3} of the first tenth's"));
            }
        }
    }
}
