using StreamRisk.Engine.Journal;

namespace StreamRisk.Engine.Bars;

/// <summary>What is known of one tick partition.</summary>
/// <param name="Offset">The highest offset whose price has arrived.</param>
/// <param name="Followed">While idle: how far the busy partitions had come at its last report.</param>
/// <param name="Written">Every record that was written to it before this time has been read.</param>
internal sealed record Source(
    string Topic, int Partition, DateTime Watermark = default, long Offset = -1, DateTime? IdleAt = null, DateTime Followed = default, DateTime Written = default)
{
    /// <inheritdoc cref="PricesSeen.Delay"/>
    public TimeSpan Delay { get; init; }
}

/// <param name="Fewer">By topic, since when all reports have named fewer partitions than it had.</param>
internal sealed record WatermarksState(IReadOnlyList<Source> Sources, DateTime BusyAt, IReadOnlyDictionary<string, DateTime>? Fewer = null);

/// <summary>Decides, from the reports of all tick partitions, up to when bars may close.</summary>
internal sealed class Watermarks(TimeSpan lateness, WatermarksState? saved)
{
    private static readonly TimeSpan LongestOutdatedCount = TimeSpan.FromSeconds(20);

    private readonly Dictionary<string, DateTime> fewer = saved?.Fewer?.ToDictionary() ?? [];
    private readonly Dictionary<(string Topic, int Partition), Source> sources = (saved?.Sources ?? []).ToDictionary(source => (source.Topic, source.Partition));
    private DateTime busyAt = saved?.BusyAt ?? default;

    /// <summary>
    /// A bar that ends before this time may close. When the whole market is quiet that is the wall clock's time, less a feed's delay, so
    /// the last bar of old data closes, and today's daily bar does not.
    /// </summary>
    public DateTime Frontier
    {
        get
        {
            var passed = sources.Values.Min(source => (DateTime?)source.Watermark) ?? default;
            return QuietThrough is { } quiet && quiet - passed > lateness ? quiet - lateness : passed;
        }
    }

    /// <summary>By the wall clock, the latest moment at which every partition was known to be idle. Null unless all are.</summary>
    public DateTime? QuietAt => sources.Values.Min(source => (DateTime?)(source.IdleAt ?? default)) is { } quiet && quiet > busyAt ? quiet : null;

    /// <summary><see cref="QuietAt"/> in the market's time, which for a delayed feed is earlier.</summary>
    public DateTime? QuietThrough => QuietAt is null ? null : sources.Values.Min(source => source.IdleAt - source.Delay);

    /// <summary>Every tick that was written before this time has been read.</summary>
    public DateTime WrittenThrough => sources.Values.Min(source => (DateTime?)source.Written) ?? default;

    public IReadOnlyCollection<Source> Sources => sources.Values;

    public long OffsetOf(PricesSeen news) => sources.GetValueOrDefault((news.Topic, news.Partition))?.Offset ?? -1;

    public void Note(PricesSeen news)
    {
        Expect(news.Partitions);
        DropVanished(news);
        if (!sources.TryGetValue((news.Topic, news.Partition), out var source))
        {
            return;
        }

        source = source with
        {
            Watermark = Max(source.Watermark, news.Watermark),
            Offset = Math.Max(source.Offset, news.Prices.Offsets is [] ? -1 : news.Prices.Offsets.Max()),
            Written = Max(source.Written, news.WrittenThrough),
        };
        if (news.Idle)
        {
            // An idle partition follows the busy ones one report behind. By then it has been found empty after their
            // ticks were read, so a tick of its own that was sent along with theirs is not overtaken.
            var busy = sources.Values.Where(other => other.IdleAt is null && (other.Topic, other.Partition) != (news.Topic, news.Partition));
            var followed = news.Delay == default ? source.Followed : Min(source.Followed, news.At - news.Delay - lateness);
            source = source with { Watermark = Max(source.Watermark, followed), Followed = busy.Min(other => (DateTime?)other.Watermark) ?? default };
        }
        else
        {
            (source, busyAt) = (source with { Followed = default }, Max(busyAt, news.At));
        }

        sources[(news.Topic, news.Partition)] = source with { IdleAt = news.Idle ? news.At : null, Delay = news.Delay };
    }

    public WatermarksState Save() => new([.. sources.Values], busyAt, fewer.Count == 0 ? null : fewer.ToDictionary());

    private static DateTime Max(DateTime a, DateTime b) => a > b ? a : b;

    private static DateTime Min(DateTime a, DateTime b) => a < b ? a : b;

    // One report may have an outdated count. If all have for long, the topic was made anew with fewer partitions.
    private void DropVanished(PricesSeen news)
    {
        foreach (var (topic, count) in news.Partitions)
        {
            if (!sources.ContainsKey((topic, count)))
            {
                fewer.Remove(topic);
            }
            else if (!fewer.TryAdd(topic, news.At) && news.At - fewer[topic] > LongestOutdatedCount)
            {
                foreach (var key in sources.Keys.Where(key => key.Topic == topic && key.Partition >= count))
                {
                    sources.Remove(key);
                }
            }
        }
    }

    private void Expect(IReadOnlyDictionary<string, int> partitions)
    {
        foreach (var key in sources.Keys.Where(key => !partitions.ContainsKey(key.Topic)))
        {
            sources.Remove(key);
        }

        foreach (var (topic, count) in partitions)
        {
            for (var partition = count - 1; partition >= 0 && !sources.ContainsKey((topic, partition)); partition--)
            {
                sources[(topic, partition)] = new(topic, partition);
            }
        }
    }
}
