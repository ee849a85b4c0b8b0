using System.Diagnostics;

namespace StreamRisk.Tests.Monitor;

/// <summary>Waits for what another process does. The limit only ends a hung test; nothing is asserted about speed.</summary>
internal static class Wait
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(120);

    public static T For<T>(Func<T?> find, string what)
    {
        for (var clock = Stopwatch.StartNew(); ; Thread.Sleep(50))
        {
            if (find() is { } found)
            {
                return found;
            }

            Assert.True(clock.Elapsed < Limit, $"Waited in vain for {what}.");
        }
    }

    public static void Until(Func<bool> condition, string what) => For(() => condition() ? what : null, what);
}
