namespace StreamRisk.Benchmarks;

/// <summary>Of the whole process, so that it is the same on one core and on many.</summary>
internal static class CpuTime
{
    public static double Milliseconds(Action work)
    {
        var start = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - start).TotalMilliseconds;
    }

    public static double Median(int rounds, Action work) => Median([.. Enumerable.Range(0, rounds).Select(_ => Milliseconds(work))]);

    public static double Median(double[] times) => times.Order().ElementAt(times.Length / 2);
}
