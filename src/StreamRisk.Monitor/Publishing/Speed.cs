using System.Globalization;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Files;

namespace StreamRisk.Monitor.Publishing;

/// <summary>How many times faster than life a file is played.</summary>
internal readonly record struct Speed(double Factor)
{
    // A longer pause would look like a market gone quiet, and close a bar that has ticks to come.
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(2);

    public static Speed Parse(string? text) =>
        text is null || text.Equals("max", StringComparison.OrdinalIgnoreCase) ? new(double.PositiveInfinity)
        : double.TryParse(text.TrimEnd('x'), CultureInfo.InvariantCulture, out var factor) && factor > 0 ? new(factor)
        : throw new InputException($"--speed takes a number above 0, such as 60, or max; not {Prose.Clip(text)}.");

    /// <summary>Publishes the file. Pauses are cut to two seconds, so nights and weekends pass at once.</summary>
    public void Play(PriceFile file, TickPublisher publisher, Action<long> progress, CancellationToken stop)
    {
        var (start, due, last) = (TimeProvider.System.GetTimestamp(), 0.0, default(DateTime?));
        foreach (var tick in file.Ticks())
        {
            due += Math.Min((tick.Time - (last ?? tick.Time)).TotalSeconds / Factor, LongestPause.TotalSeconds);
            last = tick.Time;
            if (due > 0 && due - TimeProvider.System.GetElapsedTime(start).TotalSeconds is > 0.002 and var early)
            {
                publisher.Flush();
                stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(early));
            }

            publisher.Publish(tick.Symbol, tick.Time, tick.Price, tick.Size, dateOnly: file is { DatesOnly: true, Request.Schedule: null });
            if (publisher.Count % 4096 == 0 || due > 0)
            {
                progress(publisher.Count);
            }
        }

        publisher.Flush();
        progress(publisher.Count);
    }
}
