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

    /// <summary>Publishes the file, with its quotes of options. Pauses are cut to two seconds, so nights and weekends pass at once.</summary>
    public void Play(PriceFile file, TickPublisher publisher, Action<long> progress, CancellationToken stop)
    {
        var (start, due, last) = (TimeProvider.System.GetTimestamp(), 0.0, default(DateTime?));
        var factor = Factor;
        void WaitFor(DateTime time)
        {
            due += Math.Min((time - (last ?? time)).TotalSeconds / factor, LongestPause.TotalSeconds);
            last = time;
            if (due > 0 && due - TimeProvider.System.GetElapsedTime(start).TotalSeconds is > 0.002 and var early)
            {
                publisher.Flush();
                stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(early));
            }
        }

        void Report()
        {
            if (publisher.Count % 4096 == 0 || due > 0)
            {
                progress(publisher.Count);
            }
        }

        using var quotes = file.Quotes().GetEnumerator();
        var more = quotes.MoveNext();
        void QuoteThrough(DateTime time)
        {
            for (; more && quotes.Current.Time <= time; more = quotes.MoveNext())
            {
                WaitFor(quotes.Current.Time);
                publisher.Publish(quotes.Current, dateOnly: file is { QuotesAreDated: true, Request.Schedule: null });
                Report();
            }
        }

        foreach (var tick in file.Ticks())
        {
            QuoteThrough(tick.Time);
            WaitFor(tick.Time);
            publisher.Publish(tick.Symbol, tick.Time, tick.Price, tick.Size, dateOnly: file is { DatesOnly: true, Request.Schedule: null });
            Report();
        }

        QuoteThrough(DateTime.MaxValue);
        publisher.Flush();
        progress(publisher.Count);
    }
}
