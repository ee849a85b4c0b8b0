using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Journal;

namespace StreamRisk.Engine.Bars;

internal sealed record WriteClockState(long[] Written, long[] Times);

/// <summary>
/// Says where the market was when a record was written. On a live feed that is the record's own time. In a replay of old
/// ticks, or on a delayed feed, it is the time of the ticks that had been written by then.
/// </summary>
internal sealed class WriteClock(WriteClockState? saved)
{
    private const int MostSteps = 8192;

    // A record from before all ticks belongs before a replay if the replay began this many times sooner than its ticks are old.
    private const int ReplayFactor = 50;

    private static readonly long LiveLag = TimeSpan.FromSeconds(5).Ticks;
    private static readonly long LongestPause = TimeSpan.FromMinutes(1).Ticks;

    /// <summary>Neither time falls from one step to the next.</summary>
    private readonly List<Step> steps = [.. (saved?.Written ?? []).Zip(saved?.Times ?? [], (written, time) => new Step(written, time))];

    /// <summary>When the latest tick was written.</summary>
    public DateTime Latest { get; private set; } = new(saved?.Written.LastOrDefault() ?? 0, DateTimeKind.Utc);

    public void Note(PricesSeen news)
    {
        for (var i = 0; i < news.Prices.Times.Length; i++)
        {
            var written = news.WrittenAt(i);
            Latest = written > Latest ? written : Latest;
            Add(new(written.Ticks, news.Prices.Times[i]));
        }

        if (steps.Count > MostSteps)
        {
            var index = 0;
            steps.RemoveAll(_ => index++ is < MostSteps / 2 and var older && older % 2 == 1);
        }
    }

    public DateTime MarketTimeOf(DateTime written)
    {
        var next = FirstAfter(written.Ticks);
        var time = next == 0 ? BeforeAll(written.Ticks) : After(next - 1, written.Ticks);
        return new(time, DateTimeKind.Utc);
    }

    /// <summary>Whether a tick of this time, or a later one, had been written by then.</summary>
    public bool HadReached(DateTime time, DateTime written) => FirstAfter(written.Ticks) is > 0 and var next && steps[next - 1].Time >= time.Ticks;

    public WriteClockState Save() => new([.. steps.Select(step => step.Written)], [.. steps.Select(step => step.Time)]);

    private long BeforeAll(long written) =>
        steps is [var first, ..] && (written - first.Time) / ReplayFactor > first.Written - written ? first.Time - 1 : written;

    private long After(int index, long written)
    {
        var step = steps[index];
        var pause = written - step.Written;
        var time = step.IsLive ? written : step.Time + (pause > LongestPause ? pause : 0);
        var beforeNext = index + 1 < steps.Count && !(step.IsLive && steps[index + 1].IsLive) ? steps[index + 1].Time - 1 : long.MaxValue;
        return Math.Max(step.Time, Math.Min(time, beforeNext));
    }

    private void Add(Step step)
    {
        var place = steps.Count == 0 || step.Written >= steps[^1].Written ? steps.Count : FirstAfter(step.Written);
        if (place > 0 && steps[place - 1].Time >= step.Time)
        {
            return;
        }

        var end = place;
        while (end < steps.Count && steps[end].Time <= step.Time)
        {
            end++;
        }

        // Of a run of live ticks, the first and the last say all. The first step of all stays: it places what was written before it.
        var replaces = place > 1 && (steps[place - 1].Written == step.Written || (step.IsLive && steps[place - 1].IsLive && steps[place - 2].IsLive));
        var start = replaces ? place - 1 : place;
        steps.RemoveRange(start, end - start);
        steps.Insert(start, step);
    }

    private int FirstAfter(long written) => Sorted.CountWhile(steps, written, static (step, limit) => step.Written <= limit);

    private readonly record struct Step(long Written, long Time)
    {
        public bool IsLive => Written - Time <= LiveLag;
    }
}
