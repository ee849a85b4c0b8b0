using System.Text.Json;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Ticks;

namespace StreamRisk.Engine.Bars;

internal sealed record BarQueueState(IReadOnlyList<OpenBar> Open, DateTime ClosedThrough, WatermarksState Watermarks);

/// <summary>Gathers the prices of all partitions into bars, and hands the bars out in order as they close.</summary>
internal sealed class BarQueue(UniverseSettings settings, BarQueueState? saved, SymbolMap map)
{
    private readonly Dictionary<string, int> symbols = SymbolMap.Index(settings.Symbols);
    private readonly Watermarks watermarks = new(settings.Lateness, saved?.Watermarks);
    private readonly SortedDictionary<DateTime, OpenBar> open =
        new((saved?.Open ?? []).Select(bar => bar.Move(map)).Where(bar => bar.Prices.Any(price => price > 0)).ToDictionary(bar => bar.Bar.End));

    public DateTime ClosedThrough { get; private set; } = saved?.ClosedThrough ?? default;

    /// <summary>The bar that will close next, if any has a tick.</summary>
    public OpenBar? First => open.Count == 0 ? null : open.First().Value;

    public int Count => open.Count;

    /// <inheritdoc cref="Watermarks.QuietAt"/>
    public DateTime? QuietAt => watermarks.QuietAt;

    public bool CanClose => open.Count > 0 && First!.Bar.End < watermarks.Frontier;

    public void Add(PricesSeen news, IEngineOutput output)
    {
        var known = watermarks.OffsetOf(news);
        foreach (var late in Add(news.Prices).Where(late => news.Prices.Offsets[late] > known))
        {
            RefuseLate(news, late, output);
        }

        watermarks.Note(news);
    }

    /// <summary>Gives the indices of the prices whose bar has closed.</summary>
    public List<int> Add(PriceColumns prices)
    {
        var late = new List<int>();
        OpenBar? bar = null;
        for (var i = 0; i < prices.Symbols.Length; i++)
        {
            // The journal may hold prices from before a symbol was removed or the calendar changed.
            if (!symbols.TryGetValue(prices.Symbols[i], out var symbol) || !settings.Schedule.TryLocate(new(prices.Times[i], DateTimeKind.Utc), out var place))
            {
                continue;
            }

            if (place.End <= ClosedThrough)
            {
                late.Add(i);
                continue;
            }

            if (bar?.Bar.End != place.End && !open.TryGetValue(place.End, out bar))
            {
                open[place.End] = bar = OpenBar.Empty(place, symbols.Count);
            }

            bar.Put(symbol, prices.Times[i], prices.Prices[i], prices.Offsets[i]);
        }

        return late;
    }

    public OpenBar Close()
    {
        var bar = First!;
        open.Remove(bar.Bar.End);
        ClosedThrough = bar.Bar.End;
        return bar;
    }

    public BarQueueState Save() => new([.. open.Values.Select(bar => bar.Copy())], ClosedThrough, watermarks.Save());

    private void RefuseLate(PricesSeen news, int index, IEngineOutput output)
    {
        var (symbol, time, ticks) = (news.Prices.Symbols[index], new DateTime(news.Prices.Times[index], DateTimeKind.Utc), news.Prices.Ticks[index]);
        var payload = JsonSerializer.Serialize(new { symbol, time, price = news.Prices.Prices[index] });
        var others = ticks > 1 ? $" It is the last of {ticks} such ticks of its symbol and bar." : "";
        output.Refused(
            new(news.Topic, news.Partition, news.Prices.Offsets[index], symbol, payload),
            RejectReasons.Late,
            $"Bars had closed through {Rfc3339.Of(ClosedThrough)}, in the history or while its partition was idle.{others}",
            ticks);
    }
}
