using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Seasonality;

namespace StreamRisk.Engine.Factors;

/// <param name="Bars">The number of bars closed so far.</param>
/// <param name="HistoryEnd">Until the next bar: the end of a history that came from another source.</param>
internal sealed record MarketState(IReadOnlyList<FactorState> Factors, DailyClockState? Clock, ClosedBars? Closed, long Bars, DateTime? HistoryEnd)
{
    /// <summary>What still holds for bars of another length: the actions, and the shares in which positions count.</summary>
    public MarketState WithoutBars() =>
        new([.. Factors.Select(factor => factor with { Tape = new([], []), Log = null, First = null, Detached = null, Scale = null })], Clock: null, Closed: null, Bars: 0, HistoryEnd: null);
}

/// <summary>A universe's factors, and how far they have come.</summary>
internal sealed class Market
{
    /// <summary>A silent factor's next price makes up for every bar that it missed, but may not come. So only this many widen its scenarios.</summary>
    public const int MostBarsOwed = 3;

    private const int LongestJoinInDays = 6;
    private const int PrintsOfAllTapes = 32_768;

    private readonly UniverseSettings settings;
    private readonly Factor[] factors;
    private readonly int tapeRoom;
    private long bars;
    private DateTime? historyEnd;

    public Market(UniverseSettings settings, MarketState? saved, SymbolMap map)
    {
        this.settings = settings;
        Symbols = SymbolMap.Index(settings.Symbols);
        factors = [.. settings.Symbols.Zip(map.Move<FactorState?>(saved?.Factors, null), (name, state) => new Factor(name, settings, state))];
        Clock = settings.Schedule.Length.IsDaily ? new DailyClock(settings, saved?.Clock, map) : new IntradayClock(settings);
        Closed = saved?.Closed;
        bars = saved?.Bars ?? 0;
        historyEnd = saved?.HistoryEnd;
        tapeRoom = Math.Clamp(PrintsOfAllTapes / Math.Max(factors.Length, 1), 256, 2048);
    }

    public IReadOnlyDictionary<string, int> Symbols { get; }

    public IReadOnlyList<Factor> Factors => factors;

    public ITradingClock Clock { get; }

    /// <summary>Null before the first bar.</summary>
    public ClosedBars? Closed { get; private set; }

    /// <summary>The last closed bar is a history's.</summary>
    public bool InHistory => Closed is { Previous: null } && bars > 1;

    /// <summary>No bar has closed since a history from another source.</summary>
    public bool AwaitsJoin => historyEnd is not null;

    /// <summary>The end of the bar in which a factor had its first close that later prices can be compared with.</summary>
    public DateTime? OpenedAt(Factor factor) =>
        factor.First is { } first ? new[] { settings.Schedule.After(first.AddTicks(-1)).End, Closed!.Last.End }.Min() : null;

    /// <summary>Whether the factor is carried at an old price now, or has none. A refused price counts at once, though it opens no bar.</summary>
    public bool IsStale(int symbol, OpenBar? open) => factors[symbol].Tape.IsRefusedAt(DateTime.MaxValue) || IsSilent(symbol, open);

    /// <summary>As <see cref="IsStale"/>, whatever has come since the last close.</summary>
    public bool WasStaleAtClose(int symbol) => factors[symbol].Tape.IsRefusedAt(Closed?.Last.End ?? default) || IsSilent(symbol, open: null);

    /// <summary>Detaches the prices of a history if this bar, the first after it so far, does not follow it.</summary>
    public void Join(Bar first)
    {
        if (historyEnd is { } end)
        {
            // Daily data skips weekends and holidays that a 24x7 calendar knows nothing of.
            var follows = first.End <= settings.Schedule.After(end).End || (settings.Schedule.Length.IsDaily && (first.End - end).TotalDays <= LongestJoinInDays);
            Array.ForEach(factors, factor => factor.Detach(follows ? null : end));
        }
    }

    public Observation Close(OpenBar bar)
    {
        Join(bar.Bar);
        var traded = Traded(bar);
        var passed = Clock.Advance(Closed?.Last, bar, symbol => traded[symbol]);
        var seen = new Observation(new double[factors.Length], new TradingSpan[factors.Length], [.. passed.Select(span => span.Bars)], new int?[factors.Length]);
        Closed = Closed?.Then(bar.Bar) ?? new(bar.Bar, Previous: null, DayStart: default);
        historyEnd = null;
        bars++;
        foreach (var (symbol, factor) in factors.Index())
        {
            var foreseen = Foreseen(factor);
            factor.Log.Pass(passed[symbol], bar.Bar.End);
            var quoted = traded[symbol] ? new Print(bar.TimeOf(symbol), bar.Prices[symbol]) : (Print?)null;
            var move = factor.Corrections.Corrected(quoted, bar) is { } close ? factor.Close(bars, close, bar.Bar.Slot) : null;
            seen.Moves[symbol] = move?.Move ?? double.NaN;
            seen.Spans[symbol] = move?.Span ?? default;
            seen.Unforeseen[symbol] = move is null ? null : factor.Log.CameBack ? TradingSpans.Longest : Math.Max(factor.Log.LastSpan.Bars - foreseen, 0);
            factor.Pending.BarClosed(bar.Bar.End);
            factor.Tape.BeginAt(Closed.DayStart);
            factor.Adjustments.ForgetIncomeBefore(ReachOf(factor));
        }

        return seen;
    }

    /// <summary>The time that an open bar covers so far, without its moves.</summary>
    public Observation Preview(OpenBar bar)
    {
        var traded = Traded(bar);
        var passed = Array.ConvertAll(Clock.Preview(Closed?.Last, bar, symbol => traded[symbol]), span => span.Bars);
        int? Unforeseen(Factor factor, int symbol) => traded[symbol] ? Math.Max(factor.Log.Missed.Bars + passed[symbol] - Foreseen(factor), 0) : null;
        return new([], [], passed, [.. factors.Select(Unforeseen)]);
    }

    /// <summary>As <see cref="Close"/>, for a bar of a history, whose prices may be adjusted already.</summary>
    public Observation Remember(OpenBar bar)
    {
        foreach (var (symbol, factor) in factors.Index())
        {
            if (bar.Has(symbol) && factor.Log.Last is { } before)
            {
                factor.Adjustments.JudgeAgainstHistory(before, new(bar.TimeOf(symbol), bar.Prices[symbol]), factor.Movement);
            }
        }

        return Close(bar);
    }

    /// <summary>No P&amp;L is reported for the bars so far.</summary>
    public void EndHistory(HistoryJoin join)
    {
        Closed = Closed! with { Previous = null, DayStart = Closed.Last.End };
        historyEnd = join == HistoryJoin.OtherSource ? Closed.Last.End : null;
        foreach (var factor in factors)
        {
            factor.EndHistory();
            if (join == HistoryJoin.OtherSource)
            {
                factor.WatchScale();
            }
            else if (join == HistoryJoin.ReturnsOnly)
            {
                factor.Tape.Clear();
                factor.Detach(Closed.Last.End);
            }
        }
    }

    /// <summary>Dividends, rolls and corrections from before this time come too late.</summary>
    public DateTime ReachOf(Factor factor)
    {
        var closeBeforeToday = factor.Tape.At(Closed?.DayStart ?? default)?.Time ?? default;
        return factor.Log.Reach < closeBeforeToday ? factor.Log.Reach : closeBeforeToday;
    }

    /// <summary>What the models must be told of the bars that they have seen.</summary>
    /// <param name="unseen">The number of closed bars that they have not seen yet.</param>
    public List<Amendment> TakeAmendments(int unseen)
    {
        var amendments = new List<Amendment>();
        foreach (var (symbol, factor) in factors.Index().Where(each => each.Item.Log.Amendments.Count > 0))
        {
            amendments.AddRange(factor.Log.Amendments.Select(move => new Amendment(symbol, (int)Math.Min(bars - unseen - move.Bar, int.MaxValue), move.Move, move.Span)));
            factor.Log.Amendments.Clear();
        }

        return amendments;
    }

    /// <summary>Keeps the tapes bounded.</summary>
    /// <param name="settled">Each trade before this time has its price.</param>
    /// <param name="awaited">The prices that stand at these times are kept too.</param>
    public void Thin(DateTime settled, IEnumerable<DateTime> awaited)
    {
        DateTime[]? kept = null;
        foreach (var factor in factors.Where(factor => factor.Tape.Count > tapeRoom))
        {
            kept ??= [.. awaited, .. Closes()];
            factor.Tape.Thin(tapeRoom, settled, kept);
        }
    }

    /// <summary>The closes from which today's P&amp;L is counted.</summary>
    public IEnumerable<DateTime> Closes() => Closed is null
        ? []
        : [Closed.Last.End, Closed.Previous ?? default, .. factors.Where(each => each.First > Closed.DayStart).Select(each => OpenedAt(each)!.Value).Distinct()];

    public MarketState Save() => new([.. factors.Select(factor => factor.Save())], Clock.Save(), Closed, bars, historyEnd);

    /// <summary>The number of bars that the standing forecasts allow for in a factor's next move.</summary>
    private static int Foreseen(Factor factor) => 1 + Math.Min(factor.Log.Missed.Bars, MostBarsOwed);

    private bool IsSilent(int symbol, OpenBar? open)
    {
        var factor = factors[symbol];
        if (factor.Tape.At(open?.Bar.End ?? Closed?.Last.End ?? default) is not { } print)
        {
            return true;
        }

        var ticked = open?.Has(symbol) == true && !(factor.Log.Halted && print.Price == factor.Log.Last?.Price);
        return !ticked && factor.Log.Missed.Bars + Clock.Holidays(symbol) >= (settings.StaleAfter ?? (settings.Schedule.Length.IsDaily ? 1 : 5));
    }

    /// <summary>By factor, whether it has a price. Its last close, filled forward over a day on which it rests, is none.</summary>
    private bool[] Traded(OpenBar bar) =>
        [.. factors.Select((factor, symbol) => bar.Has(symbol) && !(bar.Prices[symbol] == factor.Log.Last?.Price && Clock.RestsIn(symbol, bar)))];
}
