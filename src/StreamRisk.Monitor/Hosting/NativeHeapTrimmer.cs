using System.Runtime.InteropServices;
using Microsoft.Extensions.Hosting;

namespace StreamRisk.Monitor.Hosting;

/// <summary>librdkafka allocates for each message, and glibc keeps the pages that its bursts leave free until it is asked for them.</summary>
internal sealed class NativeHeapTrimmer : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (!NativeLibrary.TryLoad("libc.so.6", out var glibc) || !NativeLibrary.TryGetExport(glibc, "malloc_trim", out _))
        {
            return;
        }

        using var timer = new PeriodicTimer(Interval);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            _ = Trim(0);
        }
    }

    [DllImport("libc.so.6", EntryPoint = "malloc_trim")]
    private static extern int Trim(nuint keep);
}
