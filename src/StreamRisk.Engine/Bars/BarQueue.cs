using System.Text.Json;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Engine.Bars;

internal sealed record BarQueueState(IReadOnlyList<OpenBar> Open, DateTime ClosedThrough, WatermarksState Watermarks);

/// <summary>Hears of a price that counts. It is NaN if it was refused.</summary>
internal delegate void PriceTaken(int symbol, DateTime time, double price);

/// <summary>Gathers the prices of all partitions into bars, and hands the bars out in order as they close.</summary>
internal sealed class BarQueue(UniverseSettings settings, BarQueueState? saved, SymbolMap map)
{
    // Beyond the lateness, a bar may wait this long for a partition that has gone quiet.
    private static readonly TimeSpan UsualWait = TimeSpan.FromSeconds(5);

    private readonly Dictionary<string, int> symbols = SymbolMap.Index(settings.Symbols);
    private readonly Movement[] movements = [.. settings.Symbols.Select(symbol => settings.Of(symbol).Moves)];
    private readonly Watermarks watermarks = new(settings.Lateness, saved?.Watermarks);
    private readonly SortedDictionary<DateTime, OpenBar> open =
        new((saved?.Open ?? []).Select(bar => bar.Move(map)).Where(bar => bar.Latest != default).ToDictionary(bar => bar.Bar.End));

    public DateTime ClosedThrough { get; private set; } = saved?.ClosedThrough ?? default;

    /// <summary>The bar that will close next, if any has a tick.</summary>
    public OpenBar? First => open.Count == 0 ? null : open.First().Value;

    public int Count => open.Count;

    /// <summary>
    /// The bars whose prices live forecasts show: <see cref="First"/>, and those that begin while it waits for late ticks. One that is
    /// further ahead is a partition's that has outrun the others. A day's bar is shown alone, since its steps belong to it.
    /// </summary>
    public IReadOnlyList<OpenBar> Shown => First is not { } first ? []
        : settings.Schedule.Length.IsDaily ? [first]
        : [.. open.Values.TakeWhile(bar => bar.Bar.Start - first.Bar.End <= settings.Lateness + UsualWait)];

    /// <inheritdoc cref="Watermarks.QuietAt"/>
    public DateTime? QuietAt => watermarks.QuietAt;

    /// <inheritdoc cref="Watermarks.WrittenThrough"/>
    public DateTime WrittenThrough => watermarks.WrittenThrough;

    /// <inheritdoc cref="Watermarks.Frontier"/>
    public DateTime Frontier => watermarks.Frontier;

    public IReadOnlyCollection<Source> Sources => watermarks.Sources;

    /// <summary>The time that all partitions must pass before <see cref="First"/> closes.</summary>
    public DateTime? ClosesAfter => First is { } first ? settings.Schedule.FinalAt(first.Bar.End) : null;

    public bool CanClose => ClosesAfter < watermarks.Frontier;

    /// <summary>How far the market is known to have come.</summary>
    public DateTime Reached => new[] { LatestTick, watermarks.Frontier, watermarks.QuietThrough ?? default }.Max();

    /// <summary>All ticks before this time are here. The wall clock does not count, since a replay may have paused.</summary>
    public DateTime Complete => new[] { ClosedThrough.AddTicks(1), new[] { LatestTick, watermarks.Frontier }.Min() }.Max();

    public DateTime LatestTick => open.Count == 0 ? ClosedThrough : open[open.Keys.Last()].Latest;

    public void Add(PricesSeen news, PriceTaken taken, IEngineOutput output)
    {
        var known = watermarks.OffsetOf(news);
        var late = Add(news.Prices, taken).Where(index => news.Prices.Offsets[index] > known);
        foreach (var ofSymbol in late.GroupBy(index => news.Prices.Symbols[index]))
        {
            RefuseLate(news, ofSymbol.Last(), ofSymbol.Sum(index => news.Prices.Ticks[index]), output);
        }

        watermarks.Note(news);
    }

    /// <summary>Gives the indices of the prices whose bar has closed.</summary>
    public List<int> Add(PriceColumns prices, PriceTaken taken)
    {
        var late = new List<int>();
        OpenBar? bar = null;
        for (var i = 0; i < prices.Symbols.Length; i++)
        {
            // The journal may hold prices from before a symbol was removed or the calendar changed.
            var time = new DateTime(prices.Times[i], DateTimeKind.Utc);
            if (!symbols.TryGetValue(prices.Symbols[i], out var symbol) || !settings.Schedule.TryLocate(time, out var place))
            {
                continue;
            }

            var price = movements[symbol].Allows(prices.Prices[i]) ? prices.Prices[i] : double.NaN;
            if (place.End <= ClosedThrough)
            {
                if (!double.IsNaN(price))
                {
                    late.Add(i);
                }

                continue;
            }

            taken(symbol, time, price);
            if (!double.IsNaN(price))
            {
                bar = bar?.Bar.End == place.End ? bar : OpenAt(place);
                bar.Put(symbol, time.Ticks, price, prices.Offsets[i]);
            }
        }

        return late;
    }

    /// <summary>If this is the symbol's price in an open bar, puts another or none in its place. A bar that is left without a tick is no bar.</summary>
    public void Replace(Bar place, int symbol, TimedPrice withdrawn, TimedPrice? other)
    {
        if (!open.TryGetValue(place.End, out var bar) || new TimedPrice(bar.TimeOf(symbol), bar.Prices[symbol]) != withdrawn)
        {
            return;
        }

        bar.Times[symbol] = other?.Time.Ticks ?? 0;
        bar.Prices[symbol] = other?.Price ?? 0;
        if (bar.Latest == default)
        {
            open.Remove(place.End);
        }
    }

    /// <summary>The open bar with this end.</summary>
    public OpenBar? Find(DateTime end) => open.GetValueOrDefault(end);

    /// <summary>An option was quoted at this time, so its bar has news even if no factor ticks.</summary>
    public void NoteQuote(DateTime time)
    {
        if (settings.Schedule.TryLocate(time, out var place) && place.End > ClosedThrough)
        {
            var bar = OpenAt(place);
            bar.HadEarlierTick |= time < place.End;
            bar.Quoted = Math.Max(bar.Quoted, time.Ticks);
        }
    }

    public OpenBar Close()
    {
        var bar = First!;
        open.Remove(bar.Bar.End);
        ClosedThrough = bar.Bar.End;
        return bar;
    }

    public BarQueueState Save() => new([.. open.Values.Select(bar => bar.Copy())], ClosedThrough, watermarks.Save());

    private OpenBar OpenAt(Bar place) => open.TryGetValue(place.End, out var bar) ? bar : open[place.End] = OpenBar.Empty(place, symbols.Count);

    private void RefuseLate(PricesSeen news, int index, int ticks, IEngineOutput output)
    {
        var symbol = news.Prices.Symbols[index];
        var time = new DateTime(news.Prices.Times[index], DateTimeKind.Utc);
        var payload = JsonSerializer.Serialize(new { symbol, time, price = news.Prices.Prices[index] });
        var others = ticks > 1 ? $" It is the last of {ticks} such ticks of its symbol." : "";
        output.Refused(
            new(news.Topic, news.Partition, news.Prices.Offsets[index], symbol, payload),
            RejectReasons.Late,
            $"Bars had closed through {Rfc3339.Of(ClosedThrough)}, in the history or while its partition was idle.{others} If its feed is delayed, set that feed's delay.",
            ticks);
    }
}
