using System.Globalization;
using StreamRisk.MarketData.Files;

namespace StreamRisk.Benchmarks.Inputs;

/// <summary>Opens and streams a tick file and one ten times as long, beside one pass of ReadLine, Split and Parse.</summary>
internal static class FileReadingBenchmark
{
    private const int Short = 300_000;

    public static void Run()
    {
        var path = Path.GetTempFileName();
        try
        {
            foreach (var shuffled in new[] { false, true })
            {
                var (brief, lengthy) = (Measure(path, Short, shuffled), Measure(path, 10 * Short, shuffled));
                Console.WriteLine($"ten times the ticks: {lengthy / brief:F1} times the time");
            }
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static double Measure(string path, int ticks, bool shuffled)
    {
        var (random, start) = (new Random(1), new DateTime(2024, 3, 5, 14, 30, 0, DateTimeKind.Utc));
        File.WriteAllLines(path, Enumerable.Range(0, ticks).Select(row => FormattableString.Invariant(
            $"{start.AddMilliseconds(shuffled ? random.Next(ticks) : row):yyyy-MM-ddTHH:mm:ss.fffZ},S{random.Next(30)},{random.Next(1000, 50_000) / 100m},100")).Prepend("time,symbol,price,size"));

        int Read() => PriceFile.Open(new(path)).Ticks().Count();
        var (held, seconds) = (PeakLiveBytes(Read), CpuSeconds(ticks, Read));
        var peer = CpuSeconds(ticks, () => File.ReadLines(path).Skip(1).Select(line => line.Split(','))
            .Count(cells => DateTimeOffset.Parse(cells[0], CultureInfo.InvariantCulture) >= start
                && double.Parse(cells[2], CultureInfo.InvariantCulture) > 0));
        Console.WriteLine(
            $"{ticks,9:N0} ticks {(shuffled ? "shuffled" : "in order")}: "
            + $"{seconds:F2} s of CPU, {held / 1e6:F1} MB held, {seconds / peer:F2} times the plain pass");
        return seconds;
    }

    /// <summary>What survives a full collection, sampled every few milliseconds.</summary>
    private static long PeakLiveBytes(Func<int> read)
    {
        var (idle, peak) = (GC.GetTotalMemory(forceFullCollection: true), 0L);
        for (var reading = Task.Run(read); !reading.Wait(5);)
        {
            GC.Collect();
            peak = Math.Max(peak, GC.GetGCMemoryInfo(GCKind.FullBlocking).PromotedBytes - idle);
        }

        return peak;
    }

    private static double CpuSeconds(int ticks, Func<int> read) => Enumerable.Range(0, 3).Min(_ =>
    {
        var before = Environment.CpuUsage.TotalTime;
        return read() == ticks ? (Environment.CpuUsage.TotalTime - before).TotalSeconds : throw new InvalidOperationException("Ticks were lost.");
    });
}
