using Microsoft.Extensions.Logging;
using StreamRisk.Monitor.Events;

namespace StreamRisk.Monitor.Hosting;

/// <summary>Logs rejected prices, in at most one line a minute: a faulty feed may send thousands a second.</summary>
internal sealed class RejectedPriceLog(ILogger log, TimeProvider time)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMinutes(1);

    private DateTimeOffset quietUntil;
    private long unlogged;

    public void Note(PriceRejected price)
    {
        var now = time.GetUtcNow();
        if (now < quietUntil)
        {
            unlogged++;
            return;
        }

        log.PriceRejected(price.Partition, price.Offset, price.Detail, unlogged);
        quietUntil = now + Pause;
        unlogged = 0;
    }
}
