namespace StreamRisk.Engine.Tests.Pricing;

internal static class Allocations
{
    /// <summary>In bytes. The first call builds the shared tables.</summary>
    public static long OfSecondCall(Action call)
    {
        call();
        var before = GC.GetAllocatedBytesForCurrentThread();
        call();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
