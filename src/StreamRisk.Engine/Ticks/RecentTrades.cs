using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Ticks;

/// <summary>One symbol's latest prices, in the order in which they came.</summary>
/// <param name="Earlier">How many of them came before the first of the bar that ends at <paramref name="BarEnd"/>.</param>
internal sealed record TradeRun(int Symbol, long[] Times, double[] Prices, int[] Ids, int Earlier, DateTime BarEnd);

/// <summary>
/// Remembers the latest prices that counted, so that a cancel finds its trade and the price before it. A symbol costs nothing
/// until it has a trade with an id.
/// </summary>
internal sealed class RecentTrades
{
    private const int MostOfABar = 24;

    // The bar before stays open for the allowed lateness, however busy the next one is.
    private const int MostEarlier = 8;

    private readonly UniverseSettings settings;
    private readonly Run?[] runs;

    public RecentTrades(UniverseSettings settings, IReadOnlyList<TradeRun>? saved, SymbolMap map)
    {
        this.settings = settings;
        runs = new Run?[settings.Symbols.Count];
        foreach (var run in (saved ?? []).Where(run => map.Keeps(run.Symbol)))
        {
            var trades = run.Times.Select((time, index) => new Trade(new(time, DateTimeKind.Utc), run.Prices[index], run.Ids[index]));
            runs[map[run.Symbol]] = new([.. trades]) { Earlier = run.Earlier, BarEnd = run.BarEnd };
        }
    }

    public void Note(in Tick tick)
    {
        if (tick.Id != 0 || runs[tick.Symbol] is not null)
        {
            Remember(runs[tick.Symbol] ??= new([]), tick);
        }
    }

    /// <summary>Null if no such trade is remembered: it never counted, or many have followed it.</summary>
    /// <param name="offset">Of the cancel's record.</param>
    public CancelledTrade? Withdraw(int symbol, int id, long offset)
    {
        if (runs[symbol] is not { } run || run.Trades.FindLastIndex(trade => trade.Id == id) is not (>= 0 and var index))
        {
            return null;
        }

        var cancelled = run.Trades[index];
        run.Trades.RemoveAt(index);
        run.Earlier -= index < run.Earlier ? 1 : 0;
        var before = run.Trades.Where(trade => trade.Time <= cancelled.Time).OrderBy(trade => trade.Time).Select(trade => new TimedPrice(trade.Time, trade.Price));
        return new(settings.Symbols[symbol], new(cancelled.Time, cancelled.Price), before.LastOrDefault(), offset);
    }

    public IReadOnlyList<TradeRun> Save() => [.. runs.Select((run, symbol) => run?.Save(symbol)).OfType<TradeRun>()];

    private void Remember(Run run, in Tick tick)
    {
        if (tick.Time > run.BarEnd)
        {
            run.Trades.RemoveRange(0, Math.Max(run.Trades.Count - MostEarlier, 0));
            run.Earlier = run.Trades.Count;
            run.BarEnd = settings.Schedule.After(tick.Time.AddTicks(-1)).End;
        }
        else if (run.Trades.Count - run.Earlier == MostOfABar)
        {
            run.Trades.RemoveAt(run.Earlier);
        }

        run.Trades.Add(new(tick.Time, tick.Price, tick.Id));
    }

    private readonly record struct Trade(DateTime Time, double Price, int Id);

    private sealed class Run(List<Trade> trades)
    {
        public List<Trade> Trades => trades;

        public int Earlier { get; set; }

        public DateTime BarEnd { get; set; }

        public TradeRun Save(int symbol) =>
            new(symbol, [.. trades.Select(trade => trade.Time.Ticks)], [.. trades.Select(trade => trade.Price)], [.. trades.Select(trade => trade.Id)], Earlier, BarEnd);
    }
}
